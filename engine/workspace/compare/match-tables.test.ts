import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { writeTable } from '../../formats/stored/block-file.ts';
import { batchOf } from '../../columns/values.ts';
import { arrayOf } from '../../model/sql-type.ts';
import { matchTables } from './match-tables.ts';
import { checkResults } from './same-result.ts';

const root = mkdtempSync(join(tmpdir(), 'stagelight-match-'));
afterAll(() => rmSync(root, { recursive: true }));

function table(types, ...batches) {
  const fields = types.map((type, i) => ({ name: `c${i}`, type }));
  const built = batches.map((rows) => batchOf(types, rows));
  return writeTable(mkdtempSync(join(root, 't')), fields, built);
}

const BIG = 2n ** 60n;

describe('matching tables', () => {
  it('does not mind how rows are cut into batches, or how integers are stored', () => {
    const types = ['text', 'integer', arrayOf('text')];
    const rows = [
      ['a', 1, ['x', 'y']],
      [null, BIG, []],
      ['é', null, null],
    ];
    const cut = table(types, rows.slice(0, 1), rows.slice(1));
    expect(matchTables(table(types, rows), cut)).toEqual({ match: 'identical' });
  });

  it.each([
    ['rows in another order', ['text'], [['a'], ['b']], [['b'], ['a']], 'reordered'],
    ['a list in another order', [arrayOf('integer')], [[[1, 2]]], [[[2, 1]]], 'reordered'],
    ['a last digit', ['number'], [[0.1 + 0.2], [NaN]], [[NaN], [0.3]], 'close'],
    [
      'near ties',
      ['number', 'number'],
      [
        [0.3, 2],
        [0.1 + 0.2, 1],
      ],
      [
        [0.3, 1],
        [0.1 + 0.2, 2],
      ],
      'close',
    ],
    ['a seventh digit', ['number'], [[1]], [[1.000001]], 'different'],
    ['infinity and a large number', ['number'], [[Infinity]], [[1e308]], 'different'],
    ['missing and zero', ['number'], [[null]], [[0]], 'different'],
    ['missing and empty', ['text'], [[null]], [['']], 'different'],
    ['large integers one apart', ['integer'], [[BIG]], [[BIG + 1n]], 'different'],
    [
      'values swapped between rows',
      ['text', 'number'],
      [
        ['a', 1],
        ['b', 2],
      ],
      [
        ['a', 2],
        ['b', 1],
      ],
      'different',
    ],
    ['text moved between columns', ['text', 'text'], [['ab', 'c']], [['a', 'bc']], 'different'],
    ['other duplicates', ['text'], [['a'], ['a'], ['b']], [['a'], ['b'], ['b']], 'different'],
    ['a row more', ['text'], [['a']], [['a'], ['a']], 'different'],
  ])('judges %s', (_, types, a, b, match) => {
    expect(matchTables(table(types, a), table(types, b)).match).toBe(match);
  });
});

describe('checking results', () => {
  const rows = Array.from({ length: 40_000 }, (_, i) => [i / 7]);
  const expected = { settings: { workers: 1 }, results: { result: table(['number'], rows) } };
  const results = { result: table(['number'], rows.toReversed()) };

  it('lets reducers change the order of rows', async () => {
    const settings = { workers: 2, reducers: 4 };
    expect(await checkResults(expected, { settings, results })).toEqual({ match: 'reordered' });
  });

  it('lets the number of workers change nothing', async () => {
    expect(await checkResults(expected, { settings: { workers: 2 }, results })).toEqual({
      match: 'different',
      detail: 'the order of rows differs',
    });
  });
});
