import fc from 'fast-check';
import { expect, it } from 'vitest';
import { structOf } from '../../model/sql-type.ts';
import { csvReader, csvWriter } from './csv.ts';
import { jsonText, parseJson } from './json-parse.ts';
import { textAtPath } from './json-path.ts';

const RUNS = { seed: 1, numRuns: 300 };

/** -0 is written as 0, which is whole. */
const document = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)));

it('reads and writes what JSON.parse reads', () => {
  fc.assert(
    fc.property(document, fc.constantFrom(0, 2), (value, indent) => {
      const written = jsonText(parseJson(JSON.stringify(value, null, indent), {}));
      expect(JSON.parse(written)).toEqual(value);
    }),
    RUNS,
  );
});

it('finds a member, and finds a fault in the members that it skips', () => {
  fc.assert(
    fc.property(document, fc.nat(), (other, cut) => {
      const text = JSON.stringify({ b: { c: 'found', d: other }, a: other });
      expect(textAtPath(text, '$.b.c')).toBe('found');
      expect(textAtPath(text.slice(0, cut % text.length), '$.b.c')).toBeNull();
    }),
    RUNS,
  );
});

it('takes JSON that nests past its limit for malformed', () => {
  expect(parseJson('['.repeat(100_000) + ']'.repeat(100_000), {})).toBeUndefined();
});

it('reads back the records that it writes', () => {
  const type = structOf(['a', 'b', 'c'].map((name) => ({ name, type: 'text' })));
  const field = fc.option(
    fc.string({ unit: fc.constantFrom(...'a,"\\\n#é'), minLength: 1 }).map((text) => `<${text}>`),
  );
  const [write, read] = [csvWriter(type, new Map()), csvReader(type, new Map())];
  fc.assert(
    fc.property(fc.tuple(field, field, field), (values) => {
      expect(read(write(values))).toEqual(values);
    }),
    RUNS,
  );
});
