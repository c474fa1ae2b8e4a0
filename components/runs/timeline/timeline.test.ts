import { describe, expect, it } from 'vitest';
import { foldEvents } from '@/engine/model/run-state/index.ts';
import { eventLog } from '@/test/event-log.ts';
import { createReplay } from '../replay.ts';
import { attemptNear, layOutLanes, stepFrom } from './lanes.ts';
import { ticksOf, windowAt, zoomed } from './time-window.ts';

const LOG = eventLog({
  stages: [
    {
      tasks: [
        [1, 0, 10],
        [1, 20, 30],
        [2, 5, 40],
        [2, 15, 25],
      ],
    },
  ],
});

describe('lanes', () => {
  const { lanes } = layOutLanes(foldEvents(LOG));
  const tracks = lanes.flatMap((lane) => lane.tracks);

  it('gives an executor a track for each task that it runs at once', () => {
    const tasks = lanes.map((lane) =>
      lane.tracks.map(({ attempts }) => attempts.map((a) => a.task)),
    );
    expect(tasks).toEqual([[[0, 1]], [[2], [3]]]);
  });

  it('finds the task under the pointer, or just beside it', () => {
    const found = [5, 11, 15, 19, 50].map((time) => attemptNear(tracks[0], time, 2)?.task);
    expect(found).toEqual([0, 0, undefined, 1, undefined]);
  });

  it('steps between tasks by key, and stops at the edges', () => {
    let at;
    const keys = ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowDown', 'ArrowDown', 'ArrowDown'];
    expect(keys.map((key) => (at = stepFrom(tracks, at, key)).task)).toEqual([0, 1, 1, 2, 3, 3]);
  });
});

describe('the window', () => {
  it('zooms about its anchor, and stays within the run', () => {
    expect(zoomed({ from: 0, to: 100 }, 0.5, 80, 100)).toEqual({ from: 40, to: 90 });
    expect(zoomed({ from: 40, to: 90 }, 4, 80, 100)).toEqual({ from: 0, to: 100 });
    expect(windowAt(95, 20, 100)).toEqual({ from: 80, to: 100 });
  });

  it('labels ticks finely enough to tell them apart', () => {
    const labels = (from, to) => ticksOf({ from, to }, 4).map((tick) => tick.label);
    expect(labels(0, 6000)).toEqual(['0', '2 s', '4 s', '6 s']);
    expect(labels(5000, 5070)).toEqual(['5.00 s', '5.02 s', '5.04 s', '5.06 s']);
    expect(labels(12.05, 12.7)).toEqual(['12.2 ms', '12.4 ms', '12.6 ms']);
  });
});

it('replays forwards and backwards from a log that is out of time order', () => {
  const stateAt = createReplay(LOG);
  const counts = [22, 35, 7, 40].map((time) => {
    const { running, finished } = stateAt(time).stages.get(0);
    return [running, finished];
  });
  expect(counts).toEqual([
    [3, 1],
    [1, 3],
    [2, 0],
    [0, 4],
  ]);
});
