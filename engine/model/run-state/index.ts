import type { PlannedStage, RunEvent } from '../events.ts';
import { applyTaskEvent, discard, executorOf, stageOf } from './attempts.ts';
import type { RunState } from './types.ts';

export * from './figures.ts';
export * from './time.ts';
export type * from './types.ts';

export function createRunState(): RunState {
  return {
    status: 'queued',
    engine: 'local',
    cores: 0,
    workers: 0,
    time: 0,
    jobs: [],
    stages: new Map(),
    executors: new Map(),
    attempts: new Map(),
    phases: [],
    replans: [],
    notices: [],
    scriptReports: [],
    printed: [],
    accumulators: new Map(),
    persisted: new Map(),
    saved: [],
  };
}

function plan(state: RunState, stages: PlannedStage[]): void {
  for (const planned of stages) {
    const stage = stageOf(state, planned.id);
    Object.assign(stage, planned, { tasks: stage.tasks ?? planned.tasks });
    stage.indivisible = planned.role === 'reduce' && planned.tasks === 1;
  }
}

function countedBefore({ stages }: RunState, id: number): number | undefined {
  while (--id >= 0) if ((stages.get(id)?.status ?? 'discarded') !== 'discarded') return id;
  return undefined;
}

function discardStage(state: RunState, id: number, time: number, reason: string): void {
  const stage = stageOf(state, id);
  stage.status = 'discarded';
  if (stage.startedAt !== undefined) stage.endedAt ??= time;
  for (const attempt of stage.attempts) discard(state, attempt, time, reason);
}

function startStage(state: RunState, id: number, tasks: number, time: number) {
  const stage = stageOf(state, id);
  stage.tasks = tasks;
  stage.startedAt = Math.min(stage.startedAt ?? time, time);
  if (stage.status === 'pending') stage.status = 'running';
  return stage;
}

function stopEverything(state: RunState, time: number): void {
  for (const stage of state.stages.values()) {
    if (stage.status === 'running') Object.assign(stage, { status: 'stopped', endedAt: time });
  }
  for (const attempt of state.attempts.values()) {
    if (attempt.status === 'running') discard(state, attempt, time, 'The run ended first.');
  }
}

/**
 * Folds one event into a run's state, in place, and in constant time for task events. Events need
 * not be in time order: a cluster reports its tasks about a second late.
 */
export function applyEvent(state: RunState, event: RunEvent): void {
  const { time } = event;
  state.time = Math.max(state.time, time);
  if (state.status === 'queued') state.status = 'running';

  switch (event.type) {
    case 'run-started':
      state.engine = event.engine;
      state.cores = event.cores;
      state.workers = event.executors.length;
      for (const id of event.executors) executorOf(state, id, time);
      return plan(state, event.stages);
    case 'stages-planned': {
      const reason = event.reason ?? 'The job was planned again.';
      for (const id of event.discarded) discardStage(state, id, time, reason);
      if (event.discarded.length > 0 && event.reason) state.replans.push({ time, reason });
      plan(state, event.stages);
      // A cluster's stages are all told of as they are met, whatever they depend on.
      const [first] = event.stages;
      if (first && state.engine === 'local')
        stageOf(state, first.id).follows = countedBefore(state, first.id);
      return;
    }
    case 'job-started': {
      const { type, job, time: startedAt, ...start } = event;
      state.jobs[job] = { ...start, status: 'running', startedAt };
      return;
    }
    case 'job-finished':
      Object.assign(state.jobs[event.job] ?? {}, { status: event.status, endedAt: time });
      return;
    case 'phase-finished':
      state.phases.push({ phase: event.phase, startedAt: time - event.durationMs, endedAt: time });
      return;
    case 'stage-started':
      startStage(state, event.stage, event.tasks, time);
      return;
    case 'stage-progress': {
      const { finished, running } = event;
      startStage(state, event.stage, event.tasks, time).reported = { finished, running };
      return;
    }
    case 'stage-finished': {
      const stage = stageOf(state, event.stage);
      if (stage.status !== 'discarded') stage.status = 'finished';
      stage.startedAt ??= time;
      stage.endedAt = time;
      stage.heavyKeys = event.heavyKeys ?? [];
      if (stage.tasks) stage.tasks -= event.skippedTasks ?? 0;
      return;
    }
    case 'task-started':
    case 'attempt-progress':
    case 'task-finished':
    case 'task-failed':
    case 'task-discarded':
      return applyTaskEvent(state, event);
    case 'executor-added':
      executorOf(state, event.executor, time);
      return;
    case 'executor-lost':
      executorOf(state, event.executor, time).lost = { time, message: event.message };
      return;
    case 'script-report':
      state.scriptReports.push({ counters: event.counters, log: event.log });
      return;
    case 'printed':
      state.printed.push({ stream: event.stream, text: event.text });
      return;
    case 'accumulators':
      for (const value of event.values) state.accumulators.set(value.id, value);
      return;
    case 'persisted':
      state.persisted.set(event.id, event);
      return;
    case 'files-saved':
      state.saved.push(event);
      return;
    case 'notice':
      state.notices.push(event.notice);
      return;
    case 'run-finished':
      Object.assign(state, { status: event.status, error: event.error, rows: event.rows });
      return stopEverything(state, time);
  }
}

export function foldEvents(events: Iterable<RunEvent>): RunState {
  const state = createRunState();
  for (const event of events) applyEvent(state, event);
  return state;
}
