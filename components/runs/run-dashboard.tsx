import { memo } from 'react';
import { RunResults } from '@/components/results/run-results.tsx';
import { SaveChartButton } from '@/components/results/save-chart-button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { LoadingState } from '@/components/ui/states.tsx';
import { onlyPrinted } from '@/engine/model/api/programs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isProgram } from '@/engine/model/job.ts';
import type { RunStatus } from '@/engine/model/run-state/index.ts';
import { ExecutorTable } from './executor-table.tsx';
import { Findings } from './findings.tsx';
import { ProgramJobs } from './program/program-jobs.tsx';
import { ProgramOutput } from './program/program-output.tsx';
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

/** A replay draws the dashboard at every frame, and leaves the result as it is. */
const Results = memo(function Results({ run }: { run: RunDetail }) {
  return <RunResults run={run} saver={(chart) => <SaveChartButton run={run} chart={chart} />} />;
});

export function RunDashboard({ run, status, snapshot }: RunDashboardProps) {
  const { state, connection } = snapshot;
  const { shown, replay } = useReplay(snapshot);
  const succeeded = status === 'succeeded';

  const program = isProgram(run.kind);
  const output = program && <ProgramOutput run={run} state={state} />;

  if (state.stages.size === 0 && !succeeded) {
    if (connection === 'ended' || connection === 'lost' || status === 'queued') return output;
    const doing = program ? 'The program has started no job yet…' : 'Planning the stages…';
    return (
      <>
        {output}
        <Card>
          <LoadingState>{status === 'running' ? doing : 'Loading…'}</LoadingState>
        </Card>
      </>
    );
  }
  const timeline = (
    <>
      <Timeline state={shown} whole={state} replay={replay} />
      {state.status === 'succeeded' && <Findings run={run} state={state} />}
    </>
  );
  if (program) {
    return (
      <>
        {output}
        {succeeded && !onlyPrinted(run) && <Results run={run} />}
        <RunSummary state={shown} isProgram />
        {state.stages.size > 0 && timeline}
        <ProgramJobs state={shown} source={run.source} withGraph />
        <ExecutorTable state={shown} />
      </>
    );
  }
  return (
    <>
      {succeeded && <Results run={run} />}
      <RunSummary state={shown} />
      <div className="grid grid-cols-1 items-start gap-4 xl:grid-cols-[minmax(0,1fr)_23rem]">
        <div className="flex min-w-0 flex-col gap-4">{timeline}</div>
        <StageGraph state={shown} />
      </div>
      <ExecutorTable state={shown} />
      <StageTable state={shown} />
      {run.kind === 'script' && <ScriptOutput state={shown} />}
    </>
  );
}
