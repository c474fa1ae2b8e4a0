import { formatCount, formatDuration, formatSize } from '@/components/ui/format.ts';
import { durationOf, type Attempt, type RunState } from '@/engine/model/run-state/index.ts';
import { StageMark } from '../stages/stage-mark.tsx';

function factsOf(attempt: Attempt, now: number): [string, string | false][] {
  const { metrics, startedAt } = attempt;
  const times: [string, string][] = [
    ['Started at', formatDuration(startedAt)],
    ['Duration', formatDuration(durationOf(attempt, now))],
  ];
  if (!metrics) return times;
  const { readMs, computeMs, shuffleMs, rowsIn, rowsOut, bytesIn, bytesOut, spillBytes } = metrics;
  return [
    ...times,
    [metrics.cached ? 'Read (cached)' : 'Read', readMs > 0 && formatDuration(readMs)],
    ['Compute', formatDuration(computeMs)],
    ['Shuffle', shuffleMs > 0 && formatDuration(shuffleMs)],
    ['Rows', `${formatCount(rowsIn)} → ${formatCount(rowsOut)}`],
    ['Bytes', `${formatSize(bytesIn)} → ${formatSize(bytesOut)}`],
    ['Spilled', spillBytes > 0 && formatSize(spillBytes)],
  ];
}

export function AttemptDetails({ attempt, state }: { attempt: Attempt; state: RunState }) {
  const { stage, task, executor, status, message } = attempt;
  return (
    <div className="rounded-md border bg-raised px-3 py-2 text-xs shadow-popup">
      <p className="truncate font-semibold">
        <StageMark stage={stage} />
        {state.stages.get(stage)?.name}
      </p>
      <p className="text-muted">
        Task {task}
        {attempt.attempt > 1 && `, attempt ${attempt.attempt}`} on {executor}, {status}
      </p>
      {message && <p className="mt-1 line-clamp-4 text-danger wrap-anywhere">{message}</p>}
      <dl className="mt-1.5 space-y-0.5">
        {factsOf(attempt, state.time).map(
          ([name, value]) =>
            value && (
              <div key={name} className="flex justify-between gap-4">
                <dt className="text-muted">{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
    </div>
  );
}
