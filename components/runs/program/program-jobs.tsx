import clsx from 'clsx';
import { useState } from 'react';
import {
  countedStages,
  durationOf,
  hasEnded,
  type RunState,
} from '@/engine/model/run-state/index.ts';
import { maxBy } from '@/engine/model/statistics.ts';
import { StageGraph } from '../stages/stage-graph.tsx';
import { StageTable } from '../stages/stage-table.tsx';
import { JobTable } from './job-table.tsx';
import { SharedData } from './shared-data.tsx';

const STAGES_PER_PAGE = 25;

/** The latest job while the run lasts. Afterwards the one that it failed in, or else the longest. */
function notableJob({ jobs, status, time }: RunState): number {
  if (!hasEnded(status) || jobs.at(-1)?.status !== 'succeeded') return jobs.length - 1;
  return maxBy([...jobs.keys()], (id) => durationOf(jobs[id] ?? {}, time))!;
}

interface ProgramJobsProps {
  state: RunState;
  source: string;
  withGraph?: boolean;
}

/** A program's jobs, the stages of one of them, and what they share. */
export function ProgramJobs({ state, source, withGraph }: ProgramJobsProps) {
  const [chosen, choose] = useState<number>();
  const job = chosen !== undefined && chosen < state.jobs.length ? chosen : notableJob(state);
  const all = countedStages(state);
  // Real Spark may not say which job a stage is of.
  const byJob = all.some((stage) => stage.job !== undefined);
  const hasGraph = withGraph && all.length > 0;
  return (
    <>
      <div
        className={clsx(
          'grid grid-cols-1 items-start gap-4 empty:hidden',
          hasGraph && 'xl:grid-cols-[minmax(0,1fr)_23rem]',
        )}
      >
        {job >= 0 && <JobTable state={state} source={source} shownJob={job} onShow={choose} />}
        {hasGraph && <StageGraph state={state} job={byJob ? job : undefined} />}
      </div>
      {all.length > 0 && (
        <StageTable
          key={byJob ? job : 'all'}
          state={state}
          stages={byJob ? all.filter((stage) => stage.job === job) : all}
          title={byJob ? `Stages of job ${job}` : 'Stages'}
          pageSize={STAGES_PER_PAGE}
        />
      )}
      <SharedData state={state} />
    </>
  );
}
