import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toCell } from '../../columns/cells.ts';
import { batchOf, narrowInteger } from '../../columns/values.ts';
import { encodeRows } from './encode-rows.ts';
import { Dialect } from './kernel/shared.as.ts';

const decimals = fc
  .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(10))
  .map(([digits, dropped, places]) => Number(`${Math.trunc(digits / 10 ** dropped)}e-${places}`));

const texts = fc.string({
  unit: fc.constantFrom(...'aaaaaaaaaaaaaaaaaaaaaaaaé😀,"\\\t\r\n\0\x1f'),
  maxLength: 60,
  size: 'max',
});

const VALUES = {
  number: fc.oneof(decimals, fc.double()),
  integer: fc.oneof(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrowInteger)),
  date: fc.oneof(fc.nat(40_000), fc.integer({ min: -800_000, max: 3_000_000 })),
  timestamp: fc.oneof(
    fc.maxSafeInteger(),
    fc.integer().map((seconds) => seconds * 1e7),
  ),
  boolean: fc.boolean(),
  text: texts,
};

const escapes = (text) => text.replace(/[\t\r\n\\]/g, (c) => JSON.stringify(c).slice(1, -1));
const quotes = (text) => (/^$|[,"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Each dialect's row of two equal cells, written plainly. */
const ROWS = [
  [Dialect.JsonLines, (cell) => `${JSON.stringify([cell, cell])}\n`],
  [Dialect.RawCsv, (cell) => `${Array(2).fill(cell === null ? '' : quotes(String(cell)))}\n`],
  [
    Dialect.Tabs,
    (cell) =>
      `${Array(2)
        .fill(escapes(String(cell ?? '')))
        .join('\t')}\n`,
  ],
];

it.each(Object.entries(VALUES))('writes %s as plain JavaScript does', (type, arbitrary) => {
  const values = fc.sample(fc.option(arbitrary), {
    seed: 4,
    numRuns: type === 'text' ? 3000 : 10_000,
  });
  const batch = batchOf(
    [type, type],
    values.map((value) => [value, value]),
  );
  for (const [dialect, row] of ROWS) {
    const written = Buffer.concat([...encodeRows(batch, [type, type], dialect)]).toString();
    const expected = values.map((value) => row(toCell(value, type))).join('');
    expect(written.split('\n')).toEqual(expected.split('\n'));
  }
});

it('keeps encodings apart that wait for their readers in turn', () => {
  const [first, second] = ['a', 'b'].map((letter) => {
    const rows = Array(3).fill([letter.repeat(900_000)]);
    return encodeRows(batchOf(['text'], rows), ['text'], Dialect.Csv);
  });
  const chunks = [[first.next().value], [second.next().value]];
  const whole = (i, rest) => Buffer.concat([...chunks[i], ...rest]).toString();
  expect(whole(0, first) === `${'a'.repeat(900_000)}\n`.repeat(3)).toBe(true);
  expect(whole(1, second) === `${'b'.repeat(900_000)}\n`.repeat(3)).toBe(true);
});

it('writes long runs of short numbers and plain text, which take no row by itself', () => {
  const short = fc
    .tuple(fc.integer({ min: -9_999_999, max: 9_999_999 }), fc.nat(99_999_999), fc.nat(8))
    .map(([whole, fraction, places]) => Number(`${whole}.${String(fraction).slice(0, places)}`));
  const whole = fc.integer({ min: -99_999_999, max: 99_999_999 });
  const word = fc.stringMatching(/^[a-z ]{1,31}$/, { size: 'max' });
  const rows = fc.sample(fc.tuple(short, whole, word), { seed: 5, numRuns: 40_000 });
  const types = ['number', 'integer', 'text'];
  const chunks = [...encodeRows(batchOf(types, rows), types, Dialect.RawCsv)];
  expect(chunks.length).toBeGreaterThan(1);
  const lines = Buffer.concat(chunks).toString().split('\n');
  expect(rows.filter((row, i) => row.join() !== lines[i])).toEqual([]);
  expect(lines).toHaveLength(rows.length + 1);
});
