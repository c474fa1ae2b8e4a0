import { Play } from 'lucide-react';
import Link from 'next/link';
import { useEffect, useState } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { startingParams } from '@/components/jobs/starting-params.ts';
import { useStartRun } from '@/components/jobs/use-start-run.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { plural } from '@/components/ui/format.ts';
import { EmptyState } from '@/components/ui/states.tsx';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import type { JobFit } from '@/engine/model/api/jobs.ts';

const SHOWN_AT_FIRST = 5;

/** A job that names these very columns comes before one that would run on any file. */
function affinity({ roles, matched }: JobFit): number {
  const columns = Object.values(roles).map(({ column }) => column);
  const named = columns.filter(Boolean).length;
  return matched ? named : named - (columns.length - named);
}

export function FittingJobs({ dataset }: { dataset: Dataset }) {
  const fits = useApi('listFittingJobs', { id: dataset.id });
  const [shown, setShown] = useState(SHOWN_AT_FIRST);
  const { mutate } = fits;
  const columns = JSON.stringify(dataset.fields);
  useEffect(() => void mutate(), [mutate, columns]);
  return (
    <Card flush title="Jobs that fit">
      <Loaded from={fits}>
        {(fits) =>
          fits.length === 0 ? (
            <EmptyState title="No ready-made job fits these columns">
              Press “Write a query”: a short form can write the SQL for you.
            </EmptyState>
          ) : (
            <ul className="divide-y">
              {fits
                .toSorted((a, b) => affinity(b) - affinity(a))
                .slice(0, shown)
                .map((fit) => (
                  <FitRow key={fit.job.id} fit={fit} dataset={dataset} />
                ))}
              {fits.length > shown && (
                <li className="px-2 py-1.5">
                  <Button size="sm" variant="ghost" onClick={() => setShown(Infinity)}>
                    Show {plural(fits.length - shown, 'more job')}
                  </Button>
                </li>
              )}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

function FitRow({ fit: { job, roles, matched }, dataset }: { fit: JobFit; dataset: Dataset }) {
  const { start, busy } = useStartRun();
  const href = `/jobs/${job.id}?dataset=${dataset.id}`;
  const open = Object.keys(roles).filter((role) => !roles[role]!.column);
  const used = Object.values(roles).flatMap(({ column }) => column ?? []);
  const engine = dataset.cluster && ('spark' as const);
  const uses = used.length > 0 ? `Uses ${used.join(', ')}` : job.description;
  return (
    <li aria-label={job.name} className="flex items-center gap-3 px-4 py-2">
      <div className="min-w-0 flex-1">
        <Link href={href} className="rounded-xs font-medium hover:text-accent">
          {job.name}
        </Link>
        <p className="truncate text-xs text-muted">
          {open.length > 0 && !matched ? `Needs a column for ${open.join(', ')}` : uses}
        </p>
      </div>
      {matched && (
        <Button
          size="sm"
          icon={Play}
          busy={busy}
          onClick={() =>
            start({
              job: job.id,
              inputs: { input: dataset.id },
              params: startingParams(job),
              engine,
            })
          }
        >
          Run
        </Button>
      )}
      <ButtonLink size="sm" href={href}>
        Set up
      </ButtonLink>
    </li>
  );
}
