import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileSql } from '../../../test/sql-expression.ts';
import { batchOf } from '../../columns/values.ts';

const textOf = (units: string) => fc.string({ unit: fc.constantFrom(...units), maxLength: 9 });
const long = fc.string({
  unit: fc.constantFrom(...'aaaaaaaaaaaaB ,'),
  maxLength: 150,
  size: 'max',
});
const texts = fc.array(fc.option(fc.oneof(textOf('aaB ,\t.éİ€😀\u00a0'), long)), {
  minLength: 1,
  maxLength: 12,
});
const SEEDED = { seed: 4, numRuns: 150 };

const byCodePoint = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));

describe('a kernel on bytes agrees with the same function of strings', () => {
  it.each<[string, (t: string) => unknown]>([
    ['lower(t)', (t) => t.toLowerCase()],
    ['upper(t)', (t) => t.toUpperCase()],
    ['length(t)', (t) => [...t].length],
    ['trim(t)', (t) => t.replace(/^ +| +$/g, '')],
    ['substring(t, 2, 3)', (t) => [...t].slice(1, 4).join('')],
    ['substring(t, -3)', (t) => [...t].slice(-3).join('')],
    ["t || '-' || t", (t) => `${t}-${t}`],
    ["concat_ws(t, 'x', NULL, split(t, ','))", (t) => ['x', ...t.split(',')].join(t)],
    ["t = 'a'", (t) => t === 'a'],
    ["t >= 'a€'", (t) => byCodePoint(t, 'a€') >= 0],
    [`t < '${'a'.repeat(17)}'`, (t) => byCodePoint(t, 'a'.repeat(17)) < 0],
    ["t IN ('', 'a', 'aa', 'a ', 'é', 'aaaaaaaaa')", (t) => /^(a{0,2}|a |é|a{9})$/.test(t)],
    ["split_part(t, 'B', 1)", (t) => t.split('B')[0]],
    ["split_part(t, ',', 4)", (t) => t.split(',')[3] ?? ''],
    ["split_part(t, 'a', 9)", (t) => t.split('a')[8] ?? ''],
    ["contains(t, 'aé')", (t) => t.includes('aé')],
    ["endswith(t, 'aa')", (t) => t.endsWith('aa')],
    ["split(t, ',')", (t) => t.split(',')],
    ["split(t, '€')", (t) => t.split('€')],
    [String.raw`split(t, r'\s+')`, (t) => t.split(/[ \t]+/)],
    [String.raw`split(t, r'[^\p{L}]+')`, (t) => t.split(/\P{L}+/u)],
    [String.raw`regexp_replace(t, r'\W', '')`, (t) => t.replace(/\W/gu, '')],
    [String.raw`regexp_replace(t, r'[aé😀]+', '<€>')`, (t) => t.replace(/[aé😀]+/gu, '<€>')],
  ])('%s', (sql, reference) => {
    const evaluate = compileSql(sql, { t: 'text' });
    const property = fc.property(texts, (values) => {
      const batch = batchOf(
        ['text'],
        values.map((text) => [text]),
      );
      expect(evaluate(batch)).toEqual(
        values.map((text) => (text === null ? null : reference(text))),
      );
    });
    fc.assert(property, SEEDED);
  });

  it('t LIKE p', () => {
    const evaluate = compileSql('t LIKE p', { t: 'text', p: 'text' });
    const pairs = fc.array(fc.tuple(textOf('aaé😀'), textOf('aé%%__')), { minLength: 5 });
    const property = fc.property(pairs, (rows) => {
      const asRegex = (p) => new RegExp(`^${p.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'u');
      expect(evaluate(batchOf(['text', 'text'], rows))).toEqual(
        rows.map(([t, p]) => asRegex(p).test(t)),
      );
    });
    fc.assert(property, SEEDED);
  });
});
