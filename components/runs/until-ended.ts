import { hasEnded, type RunStatus } from '@/engine/model/run-state.ts';

/** Polls a run or a comparison. SWR first asks before any answer, and a 0 then would be final. */
export function untilEnded(everyMs: number) {
  return {
    refreshInterval: (entry?: { status: RunStatus }) =>
      entry && hasEnded(entry.status) ? 0 : everyMs,
  };
}
