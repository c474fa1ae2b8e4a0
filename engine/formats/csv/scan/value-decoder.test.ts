import fc from 'fast-check';
import { expect, test } from 'vitest';
import { narrowInteger } from '../../../columns/values.ts';
import { Arena } from '../../../kernels/arena.ts';
import { Result } from '../kernel/shared.as.ts';
import { CsvWorkspace } from '../kernel/workspace.ts';
import { cellValue, parseCell } from '../values/cell.ts';
import { noEvidence } from '../values/evidence.ts';
import { ValueDecoder } from './value-decoder.ts';

const RUNS = { seed: 7, numRuns: 4000 };

const kernel = new CsvWorkspace(new Arena());
const start = kernel.allocate(256);

/** Decodes one value, after others that have shown `known`. */
function decode(text, type, spelling, known = 0) {
  kernel.bytes.fill('7', start - 32, start + 256);
  const span = [start, start + kernel.bytes.write(text, start)];
  // Four rows fill a vector.
  kernel.words.set([...span, ...span, ...span, ...span], kernel.spans / 4);
  const report = { ...noEvidence(), currencies: ['€'], column: 0, traits: known, sum: 0 };
  const settings = { type, spelling, isGiven: false, decoding: 'utf-8', lineAt: () => 0 };
  const decoder = new ValueDecoder(kernel, { ...settings, anyStrayIsMissing: false }, report);
  decoder.decode(kernel.spans, 4);
  let value =
    type !== 'number'
      ? narrowInteger(kernel.bytes.readBigInt64LE(kernel.values))
      : kernel.doubles[kernel.values / 8];
  if (kernel.result(Result.Missing)) value = null;
  const byKernel = kernel.result(Result.Rejected) === 0;
  return { value: report.misfit ? undefined : value, traits: report.traits, byKernel };
}

function expectAgreement(text, type, spelling, known) {
  const cell = parseCell(text);
  const { value, traits } = decode(text, type, spelling, known);
  expect(value).toBe(cellValue(cell, type, spelling));
  if (!known) expect(traits).toBe(cell.traits);
}

const joined = (...parts) => fc.tuple(...parts).map((list) => list.join(''));
const any = (choices) => fc.constantFrom(...choices.split('|'));
const digits = (maxLength) =>
  fc.string({ unit: any('0|0|1|2|3|4|5|6|7|8|9'), maxLength, size: 'max' });
const POINT = { decimal: '.', order: 'dmy' };

test('the kernel reads numbers as the scalar parser does, and draws the same evidence', () => {
  const groups = fc
    .array(joined(any('.|,'), any('000|123|45|6789')), { maxLength: 2 })
    .map((list) => list.join(''));
  const numbers = fc.oneof(
    joined(
      any('||-|+| |€|-€'),
      digits(4),
      groups,
      any('||.|,'),
      digits(5),
      any('|||e5|E-07|e|-| €|€| |x'),
    ),
    joined(any('|-'), digits(20), any('||.|,'), digits(8)),
    any(
      'NA|na|n/a|N/A|NaN|NULL|-|\\N|nb|n\x0fa|.|-0|-0.0|9223372036854775808|-9223372036854775808',
    ),
  );
  const property = fc.property(
    numbers,
    any('integer|number'),
    any('.|,'),
    fc.boolean(),
    (text, type, decimal, isProved) =>
      expectAgreement(
        text,
        type,
        { ...POINT, decimal },
        isProved ? parseCell(`0${decimal}5`).traits : 0,
      ),
  );
  fc.assert(property, RUNS);
});

test('the kernel reads dates and times as the scalar parser does', () => {
  const part = any('1|01|02|2|07|12|13|24|29|30|31|00|99|1900|2000|2023|2024|0000|123');
  const days = fc.oneof(
    fc.tuple(part, part, part, any('-|/|.')).map(([a, b, c, mark]) => [a, b, c].join(mark)),
    joined(
      any('1900|2000|2023|2024|0001|9999|0000'),
      any('-01-|-02-|-12-|-13-|-00-'),
      any('01|28|29|31|32|00'),
    ),
  );
  const times = joined(
    any(' |T'),
    any('0|09|12|13|23|24'),
    any(':00|:59|:60|:5'),
    any('|:00|:59|:60|:07.5|:07.123456789|:07.'),
    any('|||Z| AM| pm|+02:00|-05:30|+00:00|+02|x'),
  );
  const texts = fc.oneof(days, joined(days, times));
  const property = fc.property(
    texts,
    any('date|timestamp'),
    any('dmy|mdy|ymd'),
    (text, type, order) => expectAgreement(text, type, { ...POINT, order }, 0),
  );
  fc.assert(property, RUNS);
});

test('a decimal becomes the same double as Number gives', () => {
  const doubles = fc.double({ min: 1e-4, max: 1e15, noNaN: true });
  const texts = fc
    .tuple(doubles, fc.integer({ min: 1, max: 21 }))
    .map(([value, precision]) => value.toPrecision(precision));
  const halfway = fc.bigInt(2n ** 52n, 2n ** 53n).map((whole) => `${whole}.5`);
  const known = parseCell('0.5').traits;
  const property = fc.property(fc.oneof(texts, texts, halfway), (text) => {
    expect(decode(text, 'number', POINT, known).value).toBe(Number(text));
  });
  fc.assert(property, RUNS);
});

test.each([
  ['-1234.5', 'number', '.'],
  ['1.460,75', 'number', ','],
  ['12,50 €', 'number', ','],
  ['3.141592653589793238', 'number', '.'],
  ['1.5E-07', 'number', '.'],
  ['N/A', 'integer', '.'],
  ['27.03.2024', 'date', '.'],
  ['27/3/24 2:30 PM', 'timestamp', '.'],
  ['2024-03-27T02:30:00.25+01:00', 'timestamp', '.'],
  ['TRUE', 'boolean', '.'],
])('%s never leaves the kernel', (text, type, decimal) => {
  expect(decode(text, type, { ...POINT, decimal }).byKernel).toBe(true);
});
