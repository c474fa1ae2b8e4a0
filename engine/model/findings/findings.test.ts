import { describe, expect, it } from 'vitest';
import { eventLog } from '../../../test/event-log.ts';
import { findingsOf } from './index.ts';
import { runSettingsSchema } from '../run-settings.ts';
import { foldEvents } from '../run-state/index.ts';

const EVEN = {
  tasks: [
    [1, 0, 100],
    [2, 0, 100],
  ],
};

function findings(run, settings = {}) {
  const found = findingsOf(foldEvents(eventLog(run)), settings);
  for (const { remedy } of found) runSettingsSchema.parse(remedy?.settings ?? {});
  return Object.fromEntries(found.map((finding) => [finding.code, finding]));
}

describe('findings', () => {
  it("adds up a program's rounds, and points to the cache that they lack", () => {
    const stages = Array.from({ length: 20 }, (_, i) => ({
      name: 'count at line 3',
      tasks: [[1, 100 * i, 100 * i + 100, { rowsIn: 50_000 }]],
    }));
    const state = foldEvents(eventLog({ stages }));
    for (const stage of state.stages.values()) stage.operators = ['textFile at line 2'];
    const found = findingsOf(state, {}, true, true);
    const of = (code) => found.find((finding) => finding.code === code);
    expect(of('few-tasks')).toMatchObject({ ms: 2000, remedy: undefined });
    expect(of('recomputed')).toMatchObject({
      ms: 1900,
      title: '“textFile at line 2” was read 20 times',
    });
    expect(of('sandbox').title).toBe('The program ran in the sandbox');
  });

  it('has none for a balanced run', () => {
    expect(findings({ stages: [EVEN] })).toEqual({});
  });

  it('has none for a run too brief to matter', () => {
    expect(findings({ stages: [{ tasks: [[1, 1, 4]] }], end: 8 })).toEqual({});
  });

  const skewed = {
    tasks: [
      [1, 100, 400, { rowsIn: 9000 }],
      [2, 100, 150, { rowsIn: 1000 }],
    ],
  };

  it('names the key behind a skewed stage, and offers no setting that cannot split it', () => {
    const heavyKeys = [{ key: 'Paris', rows: 17 }];
    const { skew } = findings({ stages: [{ ...EVEN, heavyKeys }, skewed] });
    expect(skew).toMatchObject({ stage: 1, ms: 250, remedy: undefined });
    expect(skew.evidence).toContain('Task 0 took in 9,000 rows and ran for 300 ms');
    expect(skew.evidence).toContain('“Paris” (about 85% of rows)');
  });

  it('offers more reducers for skew without a heavy key, or the combiner if that was off', () => {
    const run = { stages: [EVEN, skewed] };
    expect(findings(run).skew.remedy.settings).toEqual({ reducers: 8 });
    expect(findings(run, { combine: false }).skew.remedy.settings).toEqual({ combine: true });
  });

  it("does not take a file's short last partition for skew", () => {
    const tasks = [
      [1, 0, 100, { rowsIn: 9000 }],
      [2, 0, 10, { rowsIn: 900 }],
    ];
    expect(findings({ stages: [{ tasks }] }).skew).toBeUndefined();
  });

  it('offers smaller partitions where one task left a worker out', () => {
    const found = findings({
      stages: [{ tasks: [[1, 0, 100, { rowsIn: 1e5, bytesIn: 2 ** 23 }]] }],
    });
    expect(found['few-tasks'].remedy.settings).toEqual({ partitionSize: 2 ** 20 });
  });

  it('offers reducers only where the plan allows more than one', () => {
    const single = { tasks: [[1, 100, 200, { rowsIn: 1e5 }]] };
    const remedy = (stage) => findings({ stages: [EVEN, stage] })['few-tasks'].remedy;
    expect(remedy(single).settings).toEqual({ reducers: 2 });
    expect(remedy({ ...single, planned: 1 })).toBeUndefined();
    expect(findings({ stages: [EVEN, { tasks: [[1, 100, 140]] }] })).toEqual({});
  });

  it('offers larger partitions for a swarm of tiny tasks', () => {
    const tasks = Array.from({ length: 512 }, (_, i) => [1 + (i % 2), i / 2, i / 2 + 0.3]);
    const found = findings({ stages: [{ tasks }] }, { partitionSize: 1024 });
    expect(found['small-tasks'].remedy.settings).toEqual({ partitionSize: 65_536 });
  });

  it('reports a spill with a budget that would hold it', () => {
    const tasks = [
      [1, 0, 100, { spillBytes: 2 ** 23 }],
      [2, 0, 100],
    ];
    const { spill } = findings({ stages: [{ tasks }] }, { memory: 2 ** 20 });
    expect(spill.evidence).toContain('1 task outgrew the 1 MB budget and wrote 8 MB');
    expect(spill.remedy.settings).toEqual({ memory: 2 ** 25 });
  });

  it('says what would be faster than a slow script in the sandbox', () => {
    const state = foldEvents(
      eventLog({
        stages: [
          {
            tasks: [
              [1, 0, 3000],
              [2, 0, 3000],
            ],
          },
        ],
      }),
    );
    expect(findingsOf(state, {}, true)).toMatchObject([{ code: 'sandbox', ms: 3000 }]);
    expect(findingsOf(state, {}, false)).toEqual([]);
  });

  it('reports idle workers', () => {
    expect(findings({ stages: [EVEN], end: 300 })['idle-workers'].ms).toBe(200);
  });

  it('puts the wait for a replacement down to the lost worker, not to planning', () => {
    const log = eventLog({
      stages: [
        {
          tasks: [
            [1, 1, 8],
            [1, 8, 14],
          ],
        },
        { tasks: [[1, 144, 146]] },
      ],
    });
    const killed = { stage: 0, task: 1, attempt: 0, executor: 'worker-2', message: 'Killed.' };
    log.splice(
      -1,
      0,
      { type: 'task-started', time: 1, ...killed },
      { type: 'task-failed', time: 1.3, ...killed },
      { type: 'executor-lost', time: 1.3, ...killed },
      { type: 'executor-added', time: 144, executor: 'worker-3' },
    );
    expect(findingsOf(foldEvents(log))).toMatchObject([
      { code: 'recovery', ms: expect.closeTo(130 + 13 / 2) },
    ]);
  });

  it('sets workers beside cores', () => {
    const serial = {
      tasks: [
        [1, 0, 50],
        [1, 50, 100],
      ],
    };
    const spare = findings({ workers: 1, cores: 4, stages: [serial] })['spare-cores'];
    expect(spare.remedy.settings.workers).toBe(4);
    expect(findings({ cores: 1, stages: [EVEN] })['too-many-workers'].remedy.settings.workers).toBe(
      1,
    );
  });

  it('offers the cache where reading without it took most of the time', () => {
    const reading = { readMs: 80, computeMs: 20 };
    const stages = [
      {
        tasks: [
          [1, 0, 100, reading],
          [2, 0, 100, reading],
        ],
      },
    ];
    expect(findings({ stages }, { cache: false }).reading).toMatchObject({
      ms: 80,
      remedy: { settings: { cache: true } },
    });
  });
});
