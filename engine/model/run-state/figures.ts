import { sum } from '../statistics.ts';
import type { Attempt, ExecutorState, RunState, RunStatus, StageState } from './types.ts';

/** A stage, an attempt or a phase. */
interface TimeSpan {
  startedAt?: number;
  endedAt?: number;
}

export function hasEnded(status: RunStatus): boolean {
  return status !== 'queued' && status !== 'running';
}

/** The stages that count, in the order planned. */
export function countedStages(state: RunState): StageState[] {
  return [...state.stages.values()].filter((stage) => stage.status !== 'discarded');
}

/** The stages whose output is sent on. A map stage that reads another's reads it where it is cached. */
export function shufflingStages(state: RunState): StageState[] {
  const stages = countedStages(state);
  const sent = stages.flatMap(({ role, inputs }) =>
    inputs.filter(({ via }) => role === 'reduce' || via === 'broadcast'),
  );
  const senders = new Set(sent.map((input) => input.stage));
  return stages.filter((stage) => senders.has(stage.id));
}

/** The stages that count, by the id of the job that planned them. */
export function stagesByJob(state: RunState): StageState[][] {
  const stages = Array.from(state.jobs, (): StageState[] => []);
  for (const stage of countedStages(state)) stages[stage.job ?? -1]?.push(stage);
  return stages;
}

/** Whether a program's stage reads what was persisted: an RDD's partitions, or a DataFrame's rows. */
export function readsPersisted({ fromCache, role, inputs }: StageState): boolean {
  return fromCache ?? (role === 'map' && inputs.some(({ via }) => via !== 'broadcast'));
}

export function lostExecutors(state: RunState): ExecutorState[] {
  return [...state.executors.values()].filter((executor) => executor.lost);
}

export function finishedTasks(stage: StageState): number {
  return Math.max(stage.finished, stage.reported?.finished ?? 0);
}

export function runningTasks(stage: StageState): number {
  if (stage.status !== 'running') return 0;
  return stage.reported?.running ?? stage.running;
}

/** From 0 to 1. */
export function stageProgress(stage: StageState): number {
  if (stage.status === 'finished') return 1;
  // A task that has taken in all its rows has yet to hand on what it made of them.
  const begun = sum([...stage.underWay.values()], ({ share = 0 }) => Math.min(share, 0.95));
  return stage.tasks ? Math.min(1, (finishedTasks(stage) + begun) / stage.tasks) : 0;
}

/** A stage's total, with what its running attempts have got through. */
export function soFar(stage: StageState, figure: 'rowsIn' | 'bytesOut'): number {
  return stage.totals[figure] + sum([...stage.underWay.values()], (progress) => progress[figure]);
}

/** The share of tasks that have finished. A stage of unknown size counts as one task. */
export function runProgress(state: RunState): number {
  if (state.status === 'succeeded') return 1;
  let done = 0;
  let all = 0;
  for (const stage of countedStages(state)) {
    all += stage.tasks ?? 1;
    done += (stage.tasks ?? 1) * stageProgress(stage);
  }
  return all > 0 ? done / all : 0;
}

/**
 * How much longer the running stages will take, at the pace that they have kept so far. Stages that
 * have yet to start are not in it, as nothing of them has been measured.
 */
export function remainingMs(state: RunState): number | undefined {
  const estimates = countedStages(state).flatMap((stage) => {
    const done = stageProgress(stage);
    return stage.status === 'running' && done > 0
      ? (durationOf(stage, state.time) * (1 - done)) / done
      : [];
  });
  return estimates.length > 0 ? Math.max(...estimates) : undefined;
}

/** A stage's or an attempt's wall time; up to `now` if it has not ended. */
export function durationOf(span: TimeSpan, now: number): number {
  return span.startedAt === undefined ? 0 : Math.max(0, (span.endedAt ?? now) - span.startedAt);
}

/** The time during which at least one of the spans was under way. */
export function coveredMs(spans: readonly TimeSpan[], now: number): number {
  const inOrder = spans.toSorted((a, b) => (a.startedAt ?? now) - (b.startedAt ?? now));
  let covered = 0;
  let reached = -Infinity;
  for (const { startedAt = now, endedAt = now } of inOrder) {
    covered += Math.max(0, endedAt - Math.max(startedAt, reached));
    reached = Math.max(reached, endedAt);
  }
  return covered;
}

/** Busy time includes attempts that failed or were discarded: the executor did spend it. */
export function executorTime(executor: ExecutorState, now: number) {
  const busyMs = coveredMs(executor.attempts, now);
  return { busyMs, idleMs: Math.max(0, (executor.lost?.time ?? now) - executor.addedAt - busyMs) };
}

export function phaseMs(state: RunState, phase: RunState['phases'][number]['phase']): number {
  return coveredMs(
    state.phases.filter((span) => span.phase === phase),
    state.time,
  );
}

/** The `GET /api/runs/:id` view of a run. `tasks` counts finished tasks. */
export function summarizeRun(state: RunState) {
  return {
    stages: countedStages(state).map((stage) => ({
      name: stage.name,
      tasks: finishedTasks(stage),
      durationMs: Math.round(durationOf(stage, state.time) * 1000) / 1000,
    })),
    executors: [...state.executors.values()].map(({ id, finished }) => ({ id, tasks: finished })),
  };
}

/** A script's counters and log, from the attempts that count, in task order. */
export function scriptOutput(state: RunState) {
  const attempts = countedStages(state).flatMap((stage) =>
    stage.attempts
      .filter(({ status, counters, log }) => status === 'finished' && (counters ?? log))
      .sort((a, b) => a.task - b.task),
  );
  const counters = new Map<string, number>();
  const log: { stage?: number; task?: number; line: string }[] = [];
  const reports: Partial<Attempt>[] = [...attempts, ...state.scriptReports];
  for (const { stage, task, ...report } of reports) {
    for (const [name, value] of Object.entries(report.counters ?? {})) {
      counters.set(name, (counters.get(name) ?? 0) + value);
    }
    for (const line of report.log ?? []) log.push({ stage, task, line });
  }
  return { counters, log };
}
