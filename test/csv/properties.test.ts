import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { batchCells } from '../../engine/columns/cells.ts';
import { previewRows } from '../../engine/formats/csv/index.ts';
import { isStagelightError } from '../../engine/model/errors.ts';
import { fileOf, open, removeFolder, scan } from './read.ts';
import { dialects, tables, writeTable } from './tables.ts';

afterAll(removeFolder);

const RUNS = { seed: 20_240_327, numRuns: 200 };
const partitionSizes = fc.integer({ min: 64, max: 1500 });
const referenceRows = (reading) => batchCells(previewRows(reading, Infinity), reading.fields);

test('random tables in random dialects read back from both readers, however they are cut', async () => {
  const property = fc.asyncProperty(
    tables,
    dialects,
    partitionSizes,
    async (table, dialect, size) => {
      // Two backslashes alone cannot show whether they stand for one.
      const options = dialect.backslashes ? { escape: 'backslash' } : {};
      const { reading, names, types, rows } = scan(
        await open(fileOf(writeTable(table, dialect)), options),
        size,
      );
      expect({ names, types, rows }).toEqual(table);
      expect(referenceRows(reading)).toEqual(table.rows);
    },
  );
  await fc.assert(property, RUNS);
});

/** What reading gives: a table on which both readers agree, or an error written for the user. */
async function outcome(path, options, size) {
  try {
    const { reading, rows, types, notices } = scan(await open(path, options), size);
    expect(rows).toEqual(referenceRows(reading));
    return { rows, types, notices };
  } catch (error) {
    if (!isStagelightError(error)) throw error;
    return { error: error.message };
  }
}

async function expectSameHoweverCut(content, options, size) {
  const path = fileOf(content);
  expect(await outcome(path, options, size)).toEqual(await outcome(path, options, 2 ** 20));
}

const someOptions = fc.constantFrom(
  {},
  { 'bad-rows': 'skip' },
  { 'bad-rows': 'skip', trim: 'true' },
  { format: 'lines' },
  { delimiter: 'comma', 'bad-rows': 'skip', escape: 'backslash' },
);

test('a jumble of marks gives a table or a clear error, the same for any partition size', async () => {
  const marks = fc.constantFrom(
    ...',|,|,|"|"|""|\n|\n|\r\n|\r|;| |\\|1|2.5|ab|NA|é|,"|",|"\n'.split('|'),
  );
  const jumbles = fc
    .array(marks, { maxLength: 400, size: 'max' })
    .map((parts) => `a,b,c\n${parts.join('')}`);
  await fc.assert(
    fc.asyncProperty(jumbles, someOptions, fc.integer({ min: 1, max: 90 }), expectSameHoweverCut),
    RUNS,
  );
});

test('so does a table with some bytes changed', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 10, 13, 34, 34, 44, 92, 0xe9)), {
    maxLength: 4,
  });
  const damaged = fc.tuple(tables, dialects, changes).map(([table, dialect, edits]) => {
    const bytes = writeTable(table, dialect);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    return bytes;
  });
  await fc.assert(
    fc.asyncProperty(damaged, someOptions, partitionSizes, expectSameHoweverCut),
    RUNS,
  );
});

test('so do random bytes', async () => {
  const printable = fc
    .integer({ min: 9, max: 255 })
    .map((byte) => (byte > 13 && byte < 32 ? 10 : byte));
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 600 }),
    fc.array(printable, { maxLength: 600, size: 'max' }).map((list) => Uint8Array.from(list)),
  );
  await fc.assert(fc.asyncProperty(bytes, someOptions, partitionSizes, expectSameHoweverCut), RUNS);
});
