import type { RunEvent } from '@/engine/model/events.ts';
import { applyEvent, createRunState, type RunState } from '@/engine/model/run-state/index.ts';

/** Gives a run's state at any moment. Going forward folds only the events in between. */
export function createReplay(log: readonly RunEvent[]): (time: number) => RunState {
  // The plan and the executors are shown from the very start, so that the page keeps its shape.
  const timeOf = (event: RunEvent) => (event.type === 'run-started' ? 0 : event.time);
  const events = log.toSorted((a, b) => timeOf(a) - timeOf(b));
  let state = createRunState();
  let next = 0;
  return (time) => {
    if (next > 0 && timeOf(events[next - 1]!) > time) [state, next] = [createRunState(), 0];
    while (next < events.length && timeOf(events[next]!) <= time)
      applyEvent(state, events[next++]!);
    return { ...state, time };
  };
}
