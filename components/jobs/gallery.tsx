import { Play } from 'lucide-react';
import Link from 'next/link';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import type { JobSummary } from '@/engine/model/api/jobs.ts';
import { KindBadge } from './kind-badge.tsx';
import { useStartRun } from './use-start-run.ts';

export function Gallery() {
  return (
    <section aria-label="Gallery" className="mt-2">
      <div className="mb-3 flex flex-wrap items-baseline gap-x-3">
        <h2 className="text-base font-semibold">Gallery</h2>
        <p className="text-muted">Ordinary job files: run one, or open it and make it your own.</p>
      </div>
      <Loaded from={useApi('listJobs')}>
        {(jobs) => (
          <ul className="grid grid-cols-[repeat(auto-fill,minmax(16rem,1fr))] gap-3">
            {jobs
              .filter(({ origin }) => origin === 'gallery')
              .map((job) => (
                <GalleryCard key={job.id} job={job} />
              ))}
          </ul>
        )}
      </Loaded>
    </section>
  );
}

function GalleryCard({ job }: { job: JobSummary }) {
  const { start, busy } = useStartRun();
  const href = `/jobs/${job.id}`;
  return (
    <li
      aria-label={job.name}
      className="flex flex-col rounded-lg border bg-surface p-3.5 shadow-card"
    >
      <div className="flex items-start justify-between gap-2">
        <h3 className="font-semibold">
          <Link href={href} className="rounded-xs hover:text-accent">
            {job.name}
          </Link>
        </h3>
        <KindBadge kind={job.kind} />
      </div>
      <p className="mt-1 mb-3 flex-1 text-xs/4.5 text-muted">{job.description}</p>
      <div className="flex gap-1">
        {job.sample && (
          <Button
            size="sm"
            icon={Play}
            busy={busy}
            onClick={() => start({ job: job.id, sample: true })}
          >
            Run on sample
          </Button>
        )}
        <ButtonLink size="sm" variant="ghost" href={href} aria-label={`Open ${job.name}`}>
          Open
        </ButtonLink>
      </div>
    </li>
  );
}
