import type { TimeBreakdown } from '../comparison-result.ts';
import { countedStages, coveredMs, durationOf } from './figures.ts';
import type { Attempt, RunState } from './types.ts';
import { sum } from '../statistics.ts';

export const TIME_PARTS = ['workMs', 'shuffleMs', 'imbalanceMs', 'serialMs'] as const;

export function breakdownOf(part: (name: keyof TimeBreakdown) => number): TimeBreakdown {
  return {
    workMs: part('workMs'),
    shuffleMs: part('shuffleMs'),
    imbalanceMs: part('imbalanceMs'),
    serialMs: part('serialMs'),
  };
}

/** Wall time less the start-up and staging that held every task back. */
export function jobMs(state: RunState): number {
  const attempts = [...state.attempts.values()];
  const withPhases = coveredMs([...attempts, ...state.phases], state.time);
  return state.time - (withPhases - coveredMs(attempts, state.time));
}

/** Splits `jobMs` into parts. A stage of one task is serial work, whatever the workers. */
export function timeBreakdown(state: RunState): TimeBreakdown {
  const { time } = state;
  const total = jobMs(state);
  if (state.attempts.size === 0) {
    const workMs = Math.min(total, coveredMs(countedStages(state), time));
    return { workMs, shuffleMs: 0, imbalanceMs: 0, serialMs: total - workMs };
  }

  const isShared = (attempt: Attempt) => state.stages.get(attempt.stage)?.tasks !== 1;
  const shared = [...state.attempts.values()].filter(isShared);
  const parallelMs = coveredMs(shared, time);
  const busyMs = sum([...state.executors.values()], (executor) =>
    coveredMs(executor.attempts.filter(isShared), time),
  );
  const perWorkerMs = Math.min(parallelMs, busyMs / Math.max(1, state.workers));
  const attemptMs = sum(shared, (attempt) => durationOf(attempt, time));
  const shuffled = sum(shared, (attempt) => attempt.metrics?.shuffleMs ?? 0);
  const shuffleMs = attemptMs > 0 ? perWorkerMs * Math.min(1, shuffled / attemptMs) : 0;
  return {
    workMs: perWorkerMs - shuffleMs,
    shuffleMs,
    imbalanceMs: parallelMs - perWorkerMs,
    serialMs: Math.max(0, total - parallelMs),
  };
}
