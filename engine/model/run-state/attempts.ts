import type { RunEvent, TaskIdentity } from '../events.ts';
import type { Attempt, ExecutorState, RunState, StageState, Tally } from './types.ts';

type TaskEvent = Extract<RunEvent, TaskIdentity>;

export function emptyTally(): Tally {
  const totals = {
    ...{ readMs: 0, computeMs: 0, shuffleMs: 0, rowsIn: 0, rowsOut: 0, bytesIn: 0, bytesOut: 0 },
    ...{ spillBytes: 0, combinerRowsIn: 0, combinerRowsOut: 0, cachedTasks: 0, rowsSkipped: 0 },
  };
  return { running: 0, finished: 0, failed: 0, totals, attempts: [] };
}

/** Finds a stage, or makes one that an event names before its plan has arrived. */
export function stageOf(state: RunState, id: number): StageState {
  let stage = state.stages.get(id);
  if (!stage) {
    const plan = { id, name: `Stage ${id}`, role: 'map' as const, operators: [], inputs: [] };
    stage = { ...plan, ...emptyTally(), status: 'pending', heavyKeys: [], underWay: new Map() };
    state.stages.set(id, stage);
  }
  return stage;
}

export function executorOf(state: RunState, id: string, time: number): ExecutorState {
  let executor = state.executors.get(id);
  if (!executor) state.executors.set(id, (executor = { id, addedAt: time, ...emptyTally() }));
  executor.addedAt = Math.min(executor.addedAt, time);
  return executor;
}

function count(tally: Tally, { status, metrics }: Attempt, sign: 1 | -1): void {
  if (status === 'discarded') return;
  tally[status] += sign;
  if (status !== 'finished' || !metrics) return;
  const { totals } = tally;
  totals.readMs += sign * metrics.readMs;
  totals.computeMs += sign * metrics.computeMs;
  totals.shuffleMs += sign * metrics.shuffleMs;
  totals.rowsIn += sign * metrics.rowsIn;
  totals.rowsOut += sign * metrics.rowsOut;
  totals.bytesIn += sign * metrics.bytesIn;
  totals.bytesOut += sign * metrics.bytesOut;
  totals.spillBytes += sign * metrics.spillBytes;
  totals.combinerRowsIn += sign * (metrics.combiner?.rowsIn ?? 0);
  totals.combinerRowsOut += sign * (metrics.combiner?.rowsOut ?? 0);
  totals.rowsSkipped += sign * (metrics.rowsSkipped ?? 0);
  totals.cachedTasks += metrics.cached ? sign : 0;
}

/** The only way an attempt's status changes, so that the tallies stay in step with it. */
function update(state: RunState, attempt: Attempt, change: Partial<Attempt>): void {
  const tallies = [state.stages.get(attempt.stage)!, state.executors.get(attempt.executor)!];
  for (const tally of tallies) count(tally, attempt, -1);
  Object.assign(attempt, change);
  state.stages.get(attempt.stage)!.underWay.delete(attempt);
  for (const tally of tallies) count(tally, attempt, 1);
}

export function discard(state: RunState, attempt: Attempt, time: number, message: string): void {
  if (attempt.status === 'failed' || attempt.status === 'discarded') return;
  update(state, attempt, { status: 'discarded', endedAt: attempt.endedAt ?? time, message });
}

function attemptOf(state: RunState, event: TaskEvent): Attempt {
  const { stage, task, attempt: number, executor, time } = event;
  const key = `${stage}/${task}/${number}`;
  const known = state.attempts.get(key);
  if (known) return known;

  const metrics = event.type === 'task-finished' ? event.metrics : undefined;
  const spent = metrics ? metrics.readMs + metrics.computeMs + metrics.shuffleMs : 0;
  const startedAt = Math.max(0, time - spent);
  const owner = stageOf(state, stage);
  const status = owner.status === 'discarded' ? 'discarded' : 'running';
  const attempt: Attempt = { stage, task, attempt: number, executor, status, startedAt };
  state.attempts.set(key, attempt);
  for (const tally of [owner, executorOf(state, executor, startedAt)]) {
    tally.attempts.push(attempt);
    count(tally, attempt, 1);
  }
  return attempt;
}

/** The outcome is the same in whichever order one attempt's events arrive. */
export function applyTaskEvent(state: RunState, event: TaskEvent): void {
  const attempt = attemptOf(state, event);
  if (event.type === 'task-started') {
    attempt.startedAt = event.time;
    executorOf(state, attempt.executor, event.time);
  } else if (event.type === 'attempt-progress') {
    if (attempt.status === 'running') stageOf(state, attempt.stage).underWay.set(attempt, event);
  } else if (event.type === 'task-finished') {
    const { time, metrics, counters, log } = event;
    const status = attempt.status === 'running' ? 'finished' : attempt.status;
    update(state, attempt, { status, endedAt: time, metrics, counters, log });
  } else if (event.type === 'task-failed') {
    update(state, attempt, { status: 'failed', endedAt: event.time, message: event.message });
  } else {
    discard(state, attempt, event.time, event.message);
    attempt.endedAt ??= event.time;
  }
}
