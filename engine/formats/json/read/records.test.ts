import fc from 'fast-check';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { batchCells } from '../../../columns/cells.ts';
import { DEFAULT_LIMITS } from '../../../model/limits.ts';
import { openFiles } from '../../files.ts';
import { Parser } from './parser.ts';
import { readRecords } from './records.ts';
import { splitsOf } from './source.ts';

const folder = mkdtempSync(join(tmpdir(), 'stagelight-json-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;

function open(text, read = {}) {
  const file = { path: join(folder, `${++files}.json`), name: 'data.json' };
  writeFileSync(file.path, text);
  return openFiles([file], read, { folder, limits: DEFAULT_LIMITS });
}

function readAll(reading, isPlain, columns = [...reading.fields.keys()], splitBytes = Infinity) {
  const rows = [];
  const fields = columns.map((i) => reading.fields[i]);
  const push = (batch) => void rows.push(batchCells(batch, fields));
  const reports = splitsOf(reading, splitBytes).map((split) =>
    readRecords(split, columns, { push, isPlain }),
  );
  return { rows: rows.flat(), reports };
}

const joined = (item, open, close) =>
  fc
    .tuple(fc.array(item, { maxLength: 4 }), fc.constantFrom(',', ' ,\t'))
    .map(([all, comma]) => open + all.join(comma) + close);
const pieces = [
  'a',
  'é',
  '😀',
  'sixteen bytes and more',
  ...String.raw`\n \" \\ \/ \u00e9 \u20AC \ud83d\ude00 \ud83d \ude00 \u0000`.split(' '),
];
const text = fc
  .array(fc.constantFrom(...pieces), { maxLength: 5 })
  .map((some) => `"${some.join('')}"`);
const integer = fc
  .oneof(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.constant('-0'))
  .map(String);
const fraction = fc.oneof(
  fc.double({ noNaN: true, min: -1e9, max: 1e9 }).map((x) => x.toExponential()),
  fc.tuple(fc.nat(99), fc.bigInt(0n, 10n ** 18n)).map(([whole, part]) => `${whole}.00${part}`),
  fc.integer().map((n) => String(n / 7)),
  fc.constantFrom('-0.0', '1E+2'),
);
const orNull = (value) =>
  fc.oneof({ arbitrary: value, weight: 5 }, { arbitrary: fc.constant('null'), weight: 1 });
const objectOf = (fields) =>
  fc
    .tuple(fc.shuffledSubarray(Object.keys(fields)), fc.record(fields))
    .map(([keys, values]) => `{${keys.map((key) => `"${key}": ${values[key]}`).join()}}`);
const record = objectOf({
  text: orNull(text),
  'a key of more than sixteen bytes': orNull(integer),
  'caf\\u00e9': orNull(fraction),
  flag: orNull(fc.boolean()),
  list: orNull(joined(orNull(joined(orNull(text), '[', ']')), '[ ', ']')),
  items: orNull(joined(objectOf({ a: integer, ab: orNull(text) }), '[', ']')),
  mixed: fc.oneof(text, integer, objectOf({ x: text })),
});

test('the kernel gives the rows and reports that the parser gives, for broken records too', async () => {
  const edit = fc.tuple(fc.nat(), fc.constantFrom('', ...'{}[]",:\\-.0e\n'));
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 2, maxLength: 30, size: 'max' }),
    fc.option(edit, { freq: 2 }),
    fc.constantFrom('lines', 'items'),
    fc.subarray([0, 1, 2, 3, 4, 5, 6]),
    fc.integer({ min: 100, max: 5000 }),
    async (records, change, layout, wanted, splitBytes) => {
      let lines = records.join('\n');
      if (change)
        lines =
          lines.slice(0, change[0] % lines.length) +
          change[1] +
          lines.slice((change[0] % lines.length) + 1);
      const reading = await (layout === 'lines'
        ? open(`{"text":""}\n{}\n${lines}`, { 'bad-rows': 'skip' })
        : open(`[{"text":""},${records.join(',\n')}]`));
      const columns = wanted.filter((i) => i < reading.fields.length);
      expect(readAll(reading, false, columns, splitBytes)).toEqual(
        readAll(reading, true, columns, splitBytes),
      );
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 250 });
});

test('records of a known shape never reach the parser, over several blocks and batches', async () => {
  const line = (_, i) =>
    JSON.stringify({
      id: i,
      name: `n"${i}`,
      tags: Array(i % 40).fill(i % 3),
      map: { [`k${i % 600}`]: i / 4 },
    });
  const reading = await open(Array.from({ length: 6000 }, line).join('\n'));
  const plain = readAll(reading, true);
  const parsed = vi.spyOn(Parser.prototype, 'record');
  const quick = readAll(reading, false);
  expect(parsed).not.toHaveBeenCalled();
  parsed.mockRestore();
  expect(quick.rows[5999]).toEqual([5999, 'n"5999', Array(39).fill(2), { k599: 1499.75 }]);
  expect(JSON.stringify(quick)).toBe(JSON.stringify(plain));
});

test('rows stay in order where a late field hands a block to the parser', async () => {
  const line = (_, i) =>
    JSON.stringify({ id: i, pad: 'x'.repeat(200), ...(i > 9000 && { [`late${i >> 11}`]: 1 }) });
  const reading = await open(Array.from({ length: 16_000 }, line).join('\n'));
  expect(readAll(reading, false, [0]).rows.flat()).toEqual([...Array(16_000).keys()]);
});
