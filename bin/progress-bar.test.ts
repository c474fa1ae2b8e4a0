import { expect, test } from 'vitest';
import { progressBar } from './progress-bar.ts';

const stages = [{ id: 0, name: 'Read input', role: 'map', operators: [], inputs: [], tasks: 4 }];
const EVENTS = [
  { type: 'run-started', time: 0, engine: 'local', executors: ['a'], cores: 1, stages },
  { type: 'stage-progress', time: 120, stage: 0, tasks: 4, finished: 1, running: 1 },
  { type: 'run-finished', time: 300, status: 'succeeded' },
];

function drawn(isTTY) {
  const writes = [];
  EVENTS.forEach(progressBar({ isTTY, columns: 100, write: (text) => writes.push(text) }));
  return writes;
}

test('a terminal sees the share of finished tasks, and then a cleared line', () => {
  const [line, last] = drawn(true);
  expect(line).toContain(
    `${'█'.repeat(6)}${'░'.repeat(18)}  25%  120 ms  stage 1 of 1  1/4 tasks  Read input`,
  );
  expect(last).toBe('\r\x1b[2K');
});

test('a pipe sees nothing', () => {
  expect(drawn(false)).toEqual([]);
});
