import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileSql } from '../../../test/sql-expression.ts';
import { takeBatch } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import { Random } from '../../formats/samples/random.ts';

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

/** Spark's rule: the end is counted from where the start would be, even if that is before the text. */
function substring(text, position, length = Infinity) {
  const characters = [...text];
  const start = position < 0 ? characters.length + position : Math.max(position - 1, 0);
  return characters.slice(Math.max(start, 0), Math.max(start + length, 0)).join('');
}

function substringIndex(text, delimiter, count) {
  const parts = text.split(delimiter);
  return (count < 0 ? parts.slice(count) : parts.slice(0, count)).join(delimiter);
}

const instr = (text, part) => (text.includes(part) ? [...text.split(part)[0]].length + 1 : 0);

describe('a kernel with any constants agrees on some rows of a large dictionary', () => {
  const random = new Random(11);
  const pick = (items) => items[random.below(items.length)];
  const ALPHABETS = ['aaab, ', 'aaaaaaaaaaaaaaaaaaaaaaab,', 'ab, é€😀', 'aB ßΣσİıǅŉɐȺⱥKẞÿ𐐀𐐨ᾳЖж東'];
  const textOfSize = (size, units) => Array.from({ length: size }, () => pick(units)).join('');
  const values = Array.from({ length: 4000 }, (_, i) => {
    const size = pick([0, 1, 3, 15, 16, 17, 31, 63, 64, 65, 130]) + (i % 1000 === 7 ? 30_000 : 0);
    return random.chance(0.05) ? null : textOfSize(size, [...pick(ALPHABETS)]);
  });
  const whole = batchOf(
    ['text'],
    values.map((text) => [text]),
  );
  const SELECTIONS = [
    [...values.keys()],
    [...values.keys()].filter((row) => row > 3000 && row % 3 > 0).reverse(),
    Array.from({ length: 40 }, () => random.below(values.length)),
  ];

  const count = () => pick([0, 1, 2, 3, 7, 8, 9, 16, 17, 64, 2 ** 31 - 1]) * pick([1, -1]);
  const part = () => pick([',', ',', 'a', ' ', 'é', '😀', 'aa', 'ab', 'a'.repeat(18)]);
  const replacement = () => pick(['', 'a', '€€', 'a'.repeat(8), 'x'.repeat(20)]);
  const FORMS = [
    ['lower(t)', (t) => t.toLowerCase()],
    ['upper(t)', (t) => t.toUpperCase()],
    ['length(t)', (t) => [...t].length],
    ['ltrim(t)', (t) => t.replace(/^ +/, '')],
    ['rtrim(t)', (t) => t.replace(/ +$/, '')],
    ['reverse(t)', (t) => [...t].reverse().join('')],
    ['left(t, ?)', (t, n) => substring(t, 1, n), count],
    ['right(t, ?)', (t, n) => (n > 0 ? substring(t, -n) : ''), count],
    ['substring(t, ?)', substring, count],
    ['substring(t, ?, ?)', substring, count, count],
    ['substring_index(t, ?, ?)', substringIndex, () => pick([...', aé']), count],
    [
      'split_part(t, ?, ?)',
      (t, delimiter, n) => t.split(delimiter).at(n > 0 ? n - 1 : n) ?? '',
      part,
      () => count() || -1,
    ],
    ['instr(t, ?)', instr, part],
    ['position(? IN t)', instr, part],
    ['replace(t, ?, ?)', (t, sought, other) => t.replaceAll(sought, other), part, replacement],
    [
      String.raw`regexp_replace(t, '(b)(?<rest>,)?', r'$2\$$10${'${rest}'}')`,
      (t) => t.replace(/(b)(,)?/g, (_, b, rest = '') => `${rest}$${b}0${rest}`),
    ],
  ];

  it.each(FORMS)('%s', (form, reference, ...makers) => {
    for (let run = 0; run <= makers.length * 8; run++) {
      const constants = makers.map((make) => make());
      const sql = constants.reduce(
        (text, value) => text.replace('?', typeof value === 'string' ? `'${value}'` : value),
        form,
      );
      const evaluate = compileSql(sql, { t: 'text' });
      for (const rows of run === 0 ? SELECTIONS : SELECTIONS.slice(1)) {
        const results = evaluate(takeBatch(whole, Int32Array.from(rows)));
        const wanted = rows.map((row) =>
          values[row] === null ? null : reference(values[row], ...constants),
        );
        const at = wanted.findIndex((value, i) => value !== results[i]);
        expect(results[at], `${sql} of ${values[rows[at]]}`).toBe(wanted[at]);
      }
    }
  });
});
