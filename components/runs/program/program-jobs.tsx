import { useState } from 'react';
import {
  countedStages,
  durationOf,
  hasEnded,
  type RunState,
} from '@/engine/model/run-state/index.ts';
import { maxBy } from '@/engine/model/statistics.ts';
import { StageTable } from '../stages/stage-table.tsx';
import { JobTable } from './job-table.tsx';
import { SharedData } from './shared-data.tsx';

const STAGES_PER_PAGE = 25;

/** The latest job while the run lasts. Afterwards the one that it failed in, or else the longest. */
function notableJob({ jobs, status, time }: RunState): number {
  if (!hasEnded(status) || jobs.at(-1)?.status !== 'succeeded') return jobs.length - 1;
  return maxBy([...jobs.keys()], (id) => durationOf(jobs[id] ?? {}, time))!;
}

/** The job whose stages are shown. Real Spark may not say which job a stage is of, and then all are. */
export function useJobChoice(state: RunState) {
  const [chosen, choose] = useState<number>();
  const job = chosen !== undefined && chosen < state.jobs.length ? chosen : notableJob(state);
  return { job, choose, byJob: countedStages(state).some((stage) => stage.job !== undefined) };
}

interface ProgramJobsProps {
  state: RunState;
  source: string;
}

/** A program's jobs, the stages of one of them, and what they share. */
export function ProgramJobs(props: ProgramJobsProps) {
  return <ChosenJobs {...props} choice={useJobChoice(props.state)} />;
}

export function ChosenJobs({
  state,
  source,
  choice,
}: ProgramJobsProps & { choice: ReturnType<typeof useJobChoice> }) {
  const { job, choose, byJob } = choice;
  const stages = countedStages(state).filter((stage) => !byJob || stage.job === job);
  return (
    <>
      {job >= 0 && <JobTable state={state} source={source} shownJob={job} onShow={choose} />}
      {state.stages.size > 0 && (
        <StageTable
          key={byJob ? job : 'all'}
          state={state}
          stages={stages}
          title={byJob ? `Stages of job ${job}` : 'Stages'}
          pageSize={STAGES_PER_PAGE}
        />
      )}
      <SharedData state={state} />
    </>
  );
}
