import clsx from 'clsx';
import { RunResults } from '@/components/results/run-results.tsx';
import { SaveChartButton } from '@/components/results/save-chart-button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { LoadingState } from '@/components/ui/states.tsx';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import type { RunStatus } from '@/engine/model/run-state/index.ts';
import { ExecutorTable } from './executor-table.tsx';
import { Findings } from './findings.tsx';
import type { FeedSnapshot } from './run-feed.ts';
import { RunSummary } from './run-summary.tsx';
import { ScriptOutput } from './script-output.tsx';
import { StageGraph } from './stages/stage-graph.tsx';
import { StageTable } from './stages/stage-table.tsx';
import { Timeline } from './timeline/timeline.tsx';
import { useReplay } from './use-replay.ts';

interface RunDashboardProps {
  run: RunDetail;
  status: RunStatus;
  snapshot: FeedSnapshot;
}

/** With more lanes than this, or on a narrow screen, the timeline would push the chart out of view. */
const MOST_LANES_ABOVE_CHART = 12;

export function RunDashboard({ run, status, snapshot }: RunDashboardProps) {
  const { state, connection } = snapshot;
  const { shown, replay } = useReplay(snapshot);
  const succeeded = status === 'succeeded';
  const crowded = state.executors.size > MOST_LANES_ABOVE_CHART;

  if (state.stages.size === 0 && !succeeded) {
    if (connection === 'ended' || connection === 'lost' || status === 'queued') return null;
    return (
      <Card>
        <LoadingState>{status === 'running' ? 'Planning the stages…' : 'Loading…'}</LoadingState>
      </Card>
    );
  }
  return (
    <>
      <RunSummary state={shown} />
      <div className="grid grid-cols-1 items-start gap-4 xl:grid-cols-[minmax(0,1fr)_23rem]">
        <div
          className={clsx('xl:col-span-2', succeeded && (crowded ? 'order-1' : 'max-xl:order-1'))}
        >
          <Timeline state={shown} whole={state} replay={replay} />
        </div>
        <div className="flex min-w-0 flex-col gap-4">
          {succeeded ? (
            <RunResults run={run} saver={(chart) => <SaveChartButton run={run} chart={chart} />} />
          ) : (
            <ExecutorTable state={shown} />
          )}
        </div>
        <div className="flex min-w-0 flex-col gap-4">
          <StageGraph state={shown} />
          {state.status === 'succeeded' && <Findings run={run} state={state} />}
        </div>
      </div>
      <StageTable state={shown} />
      {succeeded && <ExecutorTable state={shown} />}
      {run.kind === 'script' && <ScriptOutput state={shown} />}
    </>
  );
}
