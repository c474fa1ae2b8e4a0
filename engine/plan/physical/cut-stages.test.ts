import { expect, test } from 'vitest';
import { parseJob, planJob } from '../../jobs/index.ts';
import { cutStages } from './cut-stages.ts';
import { stageInputs } from './stage.ts';

const FIELDS = [
  { name: 'k', type: 'text' },
  { name: 'v', type: 'integer' },
];
const SIZES = { big: { bytes: 2 ** 30, columns: 2 }, small: { bytes: 1000, columns: 2 } };

/** Each stage as its name, its output, and the stages that it reads. */
function stagesOf(sql, options = {}) {
  const query = planJob(parseJob(sql), {
    tables: { big: FIELDS, small: FIELDS },
    params: {},
    columns: {},
  });
  const defaults = {
    tables: SIZES,
    combine: true,
    sequential: false,
    persisted: new Map(),
    firstId: 0,
  };
  const { cutter, root } = cutStages(query, { ...defaults, ...options });
  cutter.close(root, { kind: 'result', name: 'result' });
  return cutter.stages.map((stage) =>
    [
      `${stage.name} > ${stage.output.kind}`,
      ...stageInputs(stage).map((i) => `${i.via} ${i.stage}`),
    ].join('; '),
  );
}

const GROUPED = 'SELECT k, sum(v) AS total FROM big GROUP BY k ORDER BY total';

test('a filter needs no shuffle', () => {
  expect(stagesOf('SELECT k FROM big WHERE v > 1')).toEqual(['Read big, filter > result']);
});

test('an aggregate combines before its shuffle, and a sort merges ranges', () => {
  expect(stagesOf(GROUPED)).toEqual([
    'Read big, combine > hash',
    'Aggregate, sort > sorted; shuffle 0',
    'Merge > result; shuffle 1',
  ]);
});

test('one reducer sorts what it aggregated', () => {
  expect(stagesOf(GROUPED, { reducers: 1, combine: false })).toEqual([
    'Read big > hash',
    'Aggregate, sort > result; shuffle 0',
  ]);
});

test('the sequential baseline has no shuffle', () => {
  expect(stagesOf(GROUPED, { sequential: true })).toEqual(['Read big, aggregate, sort > result']);
});

test('rows that are already grouped are not shuffled again', () => {
  const sql =
    'SELECT k, rank() OVER (PARTITION BY k ORDER BY total) FROM (SELECT k, sum(v) AS total FROM big GROUP BY k)';
  expect(stagesOf(sql)).toEqual([
    'Read big, combine > hash',
    'Aggregate, window > result; shuffle 0',
  ]);
});

test('a small side is broadcast, unless the join keeps its unmatched rows', () => {
  expect(stagesOf('SELECT * FROM small JOIN big USING (k)')).toEqual([
    'Read small > gather',
    'Read big, join > result; broadcast 0',
  ]);
  expect(stagesOf('SELECT * FROM small LEFT JOIN big USING (k)')).toEqual([
    'Read small > hash',
    'Read big > hash',
    'Join > result; shuffle 1; shuffle 0',
  ]);
});

test('the branches of a union feed one shuffle', () => {
  expect(stagesOf('SELECT k FROM big UNION SELECT k FROM small')).toEqual([
    'Read big, combine > hash',
    'Read small, combine > hash',
    'Distinct > result; shuffle 0; shuffle 1',
  ]);
});

test('a WITH query that is used twice runs once', () => {
  const sql = `WITH t AS (SELECT k, sum(v) AS total FROM big GROUP BY k)
    SELECT k FROM t WHERE total = (SELECT max(total) FROM t)`;
  expect(stagesOf(sql)).toEqual([
    'Read big, combine > hash',
    'Aggregate > keep; shuffle 0',
    'Combine > gather; shuffle 1',
    'Aggregate > gather; shuffle 2',
    'Filter > result; shuffle 1; broadcast 3',
  ]);
});

test('a subquery is broadcast to the stage that uses it', () => {
  expect(stagesOf('SELECT k FROM big WHERE v = (SELECT max(v) FROM small)')).toEqual([
    'Read small, combine > gather',
    'Aggregate > gather; shuffle 0',
    'Read big, filter > result; broadcast 1',
  ]);
});
