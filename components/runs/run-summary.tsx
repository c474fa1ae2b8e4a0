import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration, formatSize } from '@/components/ui/format.ts';
import { Progress } from '@/components/ui/progress.tsx';
import { Stat, Stats } from '@/components/ui/stats.tsx';
import {
  countedStages,
  coveredMs,
  finishedTasks,
  runProgress,
  shufflingStages,
  type RunState,
} from '@/engine/model/run-state.ts';
import { sum } from '@/engine/model/statistics.ts';

export function RunSummary({ state }: { state: RunState }) {
  const stages = countedStages(state);
  const maps = stages.filter((stage) => stage.role === 'map');
  const scans = maps.filter(({ inputs }) => inputs.every(({ via }) => via === 'broadcast'));
  const reduces = stages.filter((stage) => stage.role === 'reduce');
  const finished = sum(stages, finishedTasks);
  const planned = sum(stages, (stage) => stage.tasks ?? 0);
  return (
    <Card className="relative overflow-hidden">
      <Stats>
        <Stat label="Elapsed">{formatDuration(state.time)}</Stat>
        <Stat label="Map">{formatDuration(coveredMs(maps, state.time))}</Stat>
        <Stat label="Reduce">{formatDuration(coveredMs(reduces, state.time))}</Stat>
        <Stat label="Tasks">
          {formatCount(finished)}
          {finished < planned && <span className="text-muted"> / {formatCount(planned)}</span>}
        </Stat>
        <Stat label="Rows read">{formatCount(sum(scans, ({ totals }) => totals.rowsIn))}</Stat>
        <Stat label="Shuffled">
          {formatSize(sum(shufflingStages(state), ({ totals }) => totals.bytesOut))}
        </Stat>
        <Stat label="Result rows">{state.rows === undefined ? '–' : formatCount(state.rows)}</Stat>
      </Stats>
      {state.status === 'running' && (
        <Progress
          label="Run progress"
          value={runProgress(state)}
          className="absolute inset-x-0 bottom-0 h-0.75! rounded-none!"
        />
      )}
    </Card>
  );
}
