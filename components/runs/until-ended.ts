import { hasEnded, type RunStatus } from '@/engine/model/run-state/index.ts';

/** Polls a run or a comparison for as long as it may change. */
export function untilEnded(everyMs: number) {
  return {
    refreshInterval: (entry?: { status: RunStatus }) =>
      entry && hasEnded(entry.status) ? 0 : everyMs,
  };
}
