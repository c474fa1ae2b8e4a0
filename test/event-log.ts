// Builds the event log of a run from a few lines, for tests of what is folded from it.
import type { RunEvent } from '../engine/model/events.ts';

export function metrics(overrides = {}) {
  const zero = { readMs: 0, computeMs: 0, shuffleMs: 0, spillBytes: 0 };
  return { ...zero, rowsIn: 100, rowsOut: 10, bytesIn: 1000, bytesOut: 80, ...overrides };
}

/** Each stage reads the one before it. A task is `[worker, start, end, metrics?]`. */
export function eventLog({ workers = 2, cores = 2, stages, end }): RunEvent[] {
  const planned = stages.map((stage, id) => ({
    id,
    name: stage.name ?? (id === 0 ? 'Scan' : 'Aggregate'),
    role: id === 0 ? 'map' : 'reduce',
    operators: [],
    inputs: id === 0 ? [] : [{ stage: id - 1, via: 'shuffle' }],
    tasks: stage.planned,
  }));
  const executors = Array.from({ length: workers }, (_, i) => `worker-${i + 1}`);
  const events = [
    { type: 'run-started', time: 0, engine: 'local', executors, cores, stages: planned },
  ];
  stages.forEach(({ tasks, heavyKeys }, stage) => {
    events.push({ type: 'stage-started', time: tasks[0][1], stage, tasks: tasks.length });
    tasks.forEach(([worker, start, finish, measured], task) => {
      const identity = { stage, task, attempt: 1, executor: `worker-${worker}` };
      const all = metrics({ computeMs: finish - start, ...measured });
      events.push({ type: 'task-started', time: start, ...identity });
      events.push({ type: 'task-finished', time: finish, ...identity, metrics: all });
    });
    const time = Math.max(...tasks.map((task) => task[2]));
    events.push({ type: 'stage-finished', time, stage, heavyKeys });
  });
  events.push({ type: 'run-finished', time: end ?? events.at(-1).time, status: 'succeeded' });
  return events;
}
