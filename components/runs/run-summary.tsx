import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration, formatSize } from '@/components/ui/format.ts';
import { Progress } from '@/components/ui/progress.tsx';
import { Stat } from '@/components/ui/stats.tsx';
import {
  countedStages,
  coveredMs,
  finishedTasks,
  remainingMs,
  runProgress,
  shufflingStages,
  soFar,
  type RunState,
} from '@/engine/model/run-state/index.ts';
import { sum } from '@/engine/model/statistics.ts';

/** A program may start any number of further jobs, so it has no bar of progress. */
export function RunSummary({ state, isProgram }: { state: RunState; isProgram?: boolean }) {
  const stages = countedStages(state);
  const maps = stages.filter((stage) => stage.role === 'map');
  const scans = maps.filter(({ inputs }) => inputs.every(({ via }) => via === 'broadcast'));
  const reduces = stages.filter((stage) => stage.role === 'reduce');
  const finished = sum(stages, finishedTasks);
  const planned = sum(stages, (stage) => stage.tasks ?? 0);
  // A cluster whose UI is out of reach tells of stages, but not of rows or bytes.
  const measured = state.engine === 'local' || state.attempts.size > 0;
  const wallTime = (some: typeof stages) =>
    some.some(({ status }) => status !== 'pending') && formatDuration(coveredMs(some, state.time));
  const left = state.status === 'running' ? remainingMs(state) : undefined;
  const figures = {
    Elapsed: formatDuration(state.time),
    Map: wallTime(maps),
    Reduce: wallTime(reduces),
    Tasks: formatCount(finished) + (finished < planned ? ` / ${formatCount(planned)}` : ''),
    'Rows read': measured && formatCount(sum(scans, (stage) => soFar(stage, 'rowsIn'))),
    Shuffled:
      measured && formatSize(sum(shufflingStages(state), (stage) => soFar(stage, 'bytesOut'))),
    ...(left === undefined
      ? { 'Result rows': state.rows !== undefined && formatCount(state.rows) }
      : {
          'Left in this stage': `≈ ${formatDuration(left < 1000 ? left : Math.round(left / 1000) * 1000)}`,
        }),
  };
  return (
    <Card flush className="@container relative overflow-hidden">
      <dl className="grid grid-cols-3 gap-x-3 gap-y-2 px-4 py-2.5 @lg:grid-cols-4 @3xl:grid-cols-7">
        {Object.entries(figures).map(([label, figure]) => (
          <Stat key={label} label={label}>
            {figure || <span className="text-muted">–</span>}
          </Stat>
        ))}
      </dl>
      {state.status === 'running' && !isProgram && (
        <Progress
          label="Run progress"
          value={runProgress(state)}
          className="absolute inset-x-0 bottom-0 h-0.75! rounded-none!"
        />
      )}
    </Card>
  );
}
