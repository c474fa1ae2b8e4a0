import type { TimeBreakdown } from '../comparison-result.ts';
import { countedStages, coveredMs, durationOf, lostExecutors } from './figures.ts';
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

/**
 * What losing workers cost: the attempts that died with them, and the wait for each replacement.
 * While other workers kept going, only the lost one's share of that time counts.
 */
export function recoveryCost(state: RunState): { ms: number; waitMs: number } {
  const { time, workers } = state;
  const replacements = [...state.executors.values()].slice(workers);
  const losses = lostExecutors(state).map(({ lost }) => lost!.time);
  const waits = losses
    .sort((a, b) => a - b)
    .map((startedAt, i) => ({
      startedAt,
      endedAt: Math.max(startedAt, replacements[i]?.addedAt ?? time),
    }));
  if (waits.length === 0) return { ms: 0, waitMs: 0 };

  const attempts = [...state.attempts.values()];
  const useful = attempts.filter(({ status }) => status === 'finished');
  const spans = [...waits, ...attempts.filter(({ status }) => status === 'failed')];
  const stalledMs = coveredMs([...spans, ...useful], time) - coveredMs(useful, time);
  const ms = stalledMs + (coveredMs(spans, time) - stalledMs) / Math.max(1, workers);
  return { ms, waitMs: coveredMs(waits, time) };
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
