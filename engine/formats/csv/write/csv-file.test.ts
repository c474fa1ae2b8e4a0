import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { awkwardTable, storedTable, testFolder } from '../../../../test/stored-tables.ts';
import { writeTable } from '../../stored/block-file.ts';
import { dictionaryOf } from '../../../columns/dictionary.ts';
import { batchOf } from '../../../columns/values.ts';
import { Engine } from '../../../jobs/runner/engine.ts';
import { exportTable } from '../../export/index.ts';

const engine = new Engine();
afterAll(() => engine.close());

function longTable() {
  const fields = [
    { name: 'n', type: 'number' },
    { name: 't', type: 'text' },
  ];
  const rowOf = (n) => [n % 11 ? n / 8 : null, n % 7 ? `row ${n}` : `=a,"${n}"`];
  const batches = Array.from({ length: 40 }, (_, batch) =>
    batchOf(
      fields.map(({ type }) => type),
      Array.from({ length: 100 + batch * 150 }, (_, row) => rowOf(batch * 10_000 + row)),
    ),
  );
  return writeTable(testFolder(), fields, batches);
}

it.each([1, 3])('writes on %i threads what the stream gives', async (threads) => {
  const path = join(testFolder(), 'out.csv');
  for (const table of [longTable(), awkwardTable(), storedTable({ a: 'text' }, [])]) {
    await engine.writeCsv(table, path, { threads });
    expect(readFileSync(path, 'utf8')).toBe(await text(exportTable(table, 'csv')));
  }
});

it('writes, in order, groups whose text is far larger than what is stored of them', async () => {
  const dictionary = dictionaryOf(['a', 'b', 'c'].map((letter) => letter.repeat(99)));
  const batches = [0, 1, 2].map((code) => ({
    length: 140_000,
    columns: [{ kind: 'text', codes: new Int32Array(140_000).fill(code), dictionary, nulls: null }],
  }));
  const table = writeTable(testFolder(), [{ name: 't', type: 'text' }], batches);
  const path = join(testFolder(), 'out.csv');
  await engine.writeCsv(table, path, { threads: 3 });
  expect(readFileSync(path).equals(await buffer(exportTable(table, 'csv')))).toBe(true);
});

it('fails, and leaves no thread waiting, when one block cannot be read', async () => {
  const table = longTable();
  table.parts[0][3].file = 'gone.columns';
  const path = join(testFolder(), 'out.csv');
  await expect(engine.writeCsv(table, path, { threads: 3 })).rejects.toThrow(/gone\.columns/);
});
