import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventLog, metrics } from '../../../test/event-log.ts';
import {
  executorTime,
  foldEvents,
  jobMs,
  remainingMs,
  runProgress,
  scriptOutput,
  soFar,
  summarizeRun,
  timeBreakdown,
} from './index.ts';

const LOG = eventLog({
  stages: [
    {
      tasks: [
        [1, 10, 50, { computeMs: 30, shuffleMs: 10 }],
        [2, 10, 30],
        [2, 30, 40],
      ],
    },
    { tasks: [[1, 50, 70]] },
  ],
  end: 80,
});
const END = LOG.at(-1);
const UNFINISHED = LOG.slice(0, -1);
const first = { stage: 0, task: 0, attempt: 1, executor: 'worker-1' };

describe('the fold', () => {
  it('counts tasks and times by stage and by executor', () => {
    const state = foldEvents(LOG);
    expect(summarizeRun(state)).toEqual({
      stages: [
        { name: 'Scan', tasks: 3, durationMs: 40 },
        { name: 'Aggregate', tasks: 1, durationMs: 20 },
      ],
      executors: [
        { id: 'worker-1', tasks: 2 },
        { id: 'worker-2', tasks: 2 },
      ],
    });
    expect(state.stages.get(0).totals).toMatchObject({ rowsIn: 300, computeMs: 60, shuffleMs: 10 });
    expect(executorTime(state.executors.get('worker-2'), 80)).toEqual({ busyMs: 30, idleMs: 50 });
  });

  it('shows progress that never falls and ends at one', () => {
    const progress = LOG.map((_, i) => runProgress(foldEvents(LOG.slice(0, i + 1))));
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(new Set(progress)).toEqual(new Set([0, 0.25, 0.5, 0.75, 1]));
  });

  it('gives the same figures in whichever order the events between start and end arrive', () => {
    const figures = (state) => ({
      ...summarizeRun(state),
      breakdown: timeBreakdown(state),
      totals: [...state.stages.values()].map(({ totals, running, status }) => [
        totals,
        running,
        status,
      ]),
    });
    const middle = LOG.slice(1, -1);
    fc.assert(
      fc.property(fc.shuffledSubarray(middle, { minLength: middle.length }), (shuffled) => {
        expect(figures(foldEvents([LOG[0], ...shuffled, END]))).toEqual(figures(foldEvents(LOG)));
      }),
      { seed: 1 },
    );
  });

  it('takes back what a discarded attempt had added, counters and log too', () => {
    const counted = { metrics: metrics(), counters: { bad: 2 } };
    const state = foldEvents([
      LOG[0],
      { type: 'task-finished', time: 5, ...first, ...counted, log: ['first'] },
      { type: 'task-discarded', time: 6, ...first, message: 'It began mid-record.' },
      { type: 'task-finished', time: 9, ...first, attempt: 2, ...counted, log: ['second'] },
    ]);
    expect(state.stages.get(0)).toMatchObject({ finished: 1, running: 0, totals: { rowsIn: 100 } });
    expect(scriptOutput(state)).toEqual({
      counters: new Map([['bad', 2]]),
      log: [{ stage: 0, task: 0, line: 'second' }],
    });
  });

  it('adds up counters that came with no task', () => {
    const report = { type: 'script-report', time: 1, counters: { bad: 2 }, log: ['hello'] };
    expect(scriptOutput(foldEvents([LOG[0], report, report]))).toEqual({
      counters: new Map([['bad', 4]]),
      log: [{ line: 'hello' }, { line: 'hello' }],
    });
  });

  it('leaves a discarded stage out, even if one of its tasks reports late', () => {
    const state = foldEvents([
      ...UNFINISHED,
      { type: 'stages-planned', time: 71, stages: [], discarded: [0], reason: 'Types changed.' },
      { type: 'task-finished', time: 72, ...first, task: 7, metrics: metrics() },
    ]);
    expect(summarizeRun(state).stages.map((stage) => stage.name)).toEqual(['Aggregate']);
    expect(summarizeRun(state).executors.map((executor) => executor.tasks)).toEqual([1, 0]);
    expect(state.replans).toEqual([{ time: 71, reason: 'Types changed.' }]);
  });

  it('counts a failed attempt against the executor that was lost', () => {
    const state = foldEvents([
      ...LOG.slice(0, 3),
      { type: 'task-failed', time: 15, ...first, message: 'Killed.' },
      { type: 'executor-lost', time: 15, executor: 'worker-1', message: 'Killed.' },
      { type: 'executor-added', time: 20, executor: 'worker-3' },
    ]);
    const lost = state.executors.get('worker-1');
    expect(lost).toMatchObject({ running: 0, finished: 0, failed: 1 });
    expect(executorTime(lost, 100)).toEqual({ busyMs: 5, idleMs: 10 });
    expect(state.workers).toBe(2);
  });

  it('leaves nothing running once the run is cancelled', () => {
    const state = foldEvents([...LOG.slice(0, 3), { ...END, time: 12, status: 'cancelled' }]);
    expect([...state.stages.values()]).toMatchObject([
      { status: 'stopped', running: 0, endedAt: 12 },
      { status: 'pending' },
    ]);
  });

  it('counts what a running task has got through, once, and estimates the rest from it', () => {
    const progress = {
      type: 'attempt-progress',
      time: 30,
      ...first,
      rowsIn: 60,
      bytesOut: 8,
      share: 0.6,
    };
    const during = foldEvents([...LOG.slice(0, 3), progress]);
    expect([soFar(during.stages.get(0), 'rowsIn'), remainingMs(during)]).toEqual([
      60,
      expect.closeTo(80),
    ]);
    const after = foldEvents([...LOG.slice(0, 3), progress, LOG[3], progress]);
    expect(soFar(after.stages.get(0), 'rowsIn')).toBe(100);
  });

  it('follows a back end that reports only counts', () => {
    const progress = {
      type: 'stage-progress',
      time: 9,
      stage: 0,
      tasks: 7,
      finished: 4,
      running: 2,
    };
    const state = foldEvents([LOG[0], progress]);
    expect(summarizeRun(state).stages[0].tasks).toBe(4);
    expect(runProgress(state)).toBe(0.5);
  });
});

describe('the breakdown of time', () => {
  it('counts a stage of one task as serial work', () => {
    expect(timeBreakdown(foldEvents(LOG))).toEqual({
      workMs: 30,
      shuffleMs: 5,
      imbalanceMs: 5,
      serialMs: 40,
    });
  });

  it('leaves out start-up only where no task ran meanwhile', () => {
    const startUp = { type: 'phase-finished', phase: 'worker-startup', time: 20, durationMs: 18 };
    expect(jobMs(foldEvents([...UNFINISHED, startUp, END]))).toBe(72);
  });
});
