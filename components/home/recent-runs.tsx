import { History } from 'lucide-react';
import Link from 'next/link';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { Ago } from '@/components/ui/ago.tsx';
import { ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatDuration } from '@/components/ui/format.ts';
import { EmptyState } from '@/components/ui/states.tsx';
import { StatusBadge } from '@/components/ui/status-badge.tsx';
import type { RunEntry } from '@/engine/model/api/runs.ts';

const whileActive = (runs?: RunEntry[]) =>
  runs?.some(({ status }) => status === 'queued' || status === 'running') ? 1000 : 0;

export function RecentRuns() {
  const runs = useApi('listRuns', { query: { limit: 5 } }, { refreshInterval: whileActive });
  const all = (
    <ButtonLink href="/history" size="sm" variant="ghost">
      All history
    </ButtonLink>
  );
  return (
    <Card flush title="Recent runs" actions={all}>
      <Loaded from={runs}>
        {(runs) =>
          runs.length === 0 ? (
            <EmptyState icon={History} title="No runs yet">
              Press “Run on sample” on any job below to see a first chart.
            </EmptyState>
          ) : (
            <ul className="@container divide-y">
              {runs.map((run) => (
                <RunRow key={run.id} run={run} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

function RunRow({ run }: { run: RunEntry }) {
  const datasets = Object.values(run.inputs).map(({ name }) => name);
  return (
    <li>
      <Link
        href={`/runs/${run.id}`}
        className="flex h-9 items-center gap-3 px-4 -outline-offset-2 hover:bg-canvas"
      >
        <span className="min-w-0 flex-1 truncate text-muted">
          <span className="mr-2 font-medium text-ink">{run.name}</span>
          {datasets.join(', ')}
        </span>
        <StatusBadge status={run.status} />
        <span className="min-w-13 text-right text-xs whitespace-nowrap tabular-nums">
          {run.durationMs !== undefined && formatDuration(run.durationMs)}
        </span>
        <span className="min-w-16 text-right text-xs @max-md:hidden">
          <Ago when={run.createdAt} />
        </span>
      </Link>
    </li>
  );
}
