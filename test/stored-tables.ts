import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Value } from '../engine/columns/batch.ts';
import { writeTable } from '../engine/formats/stored/block-file.ts';
import { splitBatch } from '../engine/columns/select.ts';
import { batchOf } from '../engine/columns/values.ts';
import { arrayOf, type SqlType } from '../engine/model/sql-type.ts';
import { typeOfText } from '../engine/model/type-text.ts';

/** A folder that goes when the test ends. */
export function testFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'stagelight-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function storedTable(columns: Record<string, SqlType>, rows: Value[][], blockRows = 2) {
  const fields = Object.entries(columns).map(([name, type]) => ({ name, type }));
  const batches = splitBatch(batchOf(Object.values(columns), rows), blockRows);
  return writeTable(testFolder(), fields, batches);
}

/** Every type, with the values that formats tend to get wrong. */
export function awkwardTable() {
  return storedTable(
    {
      t: 'text',
      i: 'integer',
      n: 'number',
      b: 'boolean',
      d: 'date',
      ts: 'timestamp',
      a: arrayOf('integer'),
    },
    [
      ['say "hi",\n\tZoë 😀 <&>\\', -7, 0.1 + 0.2, true, 19_809, 1_711_506_600_250_000, [1, null]],
      [null, null, null, null, null, null, null],
      ['=1+1', 2n ** 53n + 1n, NaN, false, -40_000, -1, []],
    ],
  );
}

/** The types that only SQL makes, each with a value and without. */
export function sparkTypesTable() {
  const columns = {
    price: 'decimal(5,2)',
    wide: 'decimal(38,2)',
    ratio: 'float',
    bytes: 'binary',
    clock: 'time',
    span: 'interval day',
    point: 'struct<x:int,tags:array<array<string>>>',
    counts: 'map<date,decimal(3,1)>',
  };
  const types = Object.entries(columns).map(([name, type]) => [name, typeOfText(type)]);
  return storedTable(Object.fromEntries(types), [
    [
      -1050,
      10n ** 22n + 1n,
      Math.fround(1.1),
      '\xff\0',
      3_600_500_000,
      86_400_000_000,
      [1, [['a']]],
      [[1, 5]],
    ],
    types.map(() => null),
  ]);
}
