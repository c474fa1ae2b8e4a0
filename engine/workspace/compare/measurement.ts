import type { VariantResult } from '../../model/comparison.ts';
import {
  countedStages,
  durationOf,
  executorTime,
  finishedTasks,
  jobMs,
  phaseMs,
  shufflingStages,
  timeBreakdown,
  type RunState,
} from '../../model/run-state/index.ts';

type Figures = 'engine' | 'workers' | 'startupMs' | 'stagingMs' | 'breakdown' | 'cached';

/** What a comparison keeps of one run. */
export interface Measurement extends Pick<VariantResult, Figures | 'stages' | 'executors'> {
  ms: number;
  cores: number;
  /** The most rows that any one stage read from a table. */
  rows: number;
}

export function measure(state: RunState): Measurement {
  const stages = countedStages(state);
  const shuffling = new Set(shufflingStages(state));
  const scans = stages.filter((stage) => stage.role === 'map');
  return {
    ms: Math.round(jobMs(state) * 1000) / 1000,
    engine: state.engine,
    workers: state.workers,
    cores: state.cores,
    rows: Math.max(0, ...scans.map((stage) => stage.totals.rowsIn)),
    startupMs: phaseMs(state, 'worker-startup'),
    stagingMs: phaseMs(state, 'staging'),
    breakdown: timeBreakdown(state),
    cached: (scans[0]?.totals.cachedTasks ?? 0) > 0,
    stages: stages.map((stage) => ({
      id: stage.id,
      name: stage.name,
      tasks: finishedTasks(stage),
      durationMs: durationOf(stage, state.time),
      bytesOut: stage.totals.bytesOut,
      shuffled: shuffling.has(stage),
    })),
    executors: [...state.executors.values()].map((executor) => ({
      id: executor.id,
      tasks: executor.finished,
      busyMs: executorTime(executor, state.time).busyMs,
    })),
  };
}
