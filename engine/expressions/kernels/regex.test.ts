import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compileSql } from '../../../test/sql-expression.ts';
import { batchOf } from '../../columns/values.ts';
import { regexProgram } from './regex-program.ts';

const ATOMS = String.raw`a b / é € 😀 . \d \w \W \s [ab] [^a] [^/] [aé] [^é] [[^a]é] [^[^b]] [^\d/] [\w&&[^a]] \p{L} \P{L} \S (?i:a) (?s:.)`;
const COUNTS = ['', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,}', '{0,2}', '{1,3}?'];

const { pattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    { weight: 5, arbitrary: fc.constantFrom(...ATOMS.split(' ')) },
    fc.tuple(fc.constantFrom('(', '(', '(?:'), tie('pattern')).map((parts) => `${parts.join('')})`),
  ),
  term: fc.oneof(
    { weight: 9, arbitrary: fc.tuple(tie('atom'), fc.constantFrom(...COUNTS)) },
    fc.tuple(fc.constantFrom('^', '$', String.raw`\z`)),
  ),
  branch: fc.array(tie('term'), { minLength: 1, maxLength: 4 }).map((all) => all.flat().join('')),
  pattern: fc.oneof(
    { weight: 4, arbitrary: tie('branch') },
    fc.tuple(tie('branch'), tie('branch')).map((both) => both.join('|')),
  ),
}));

const textOf = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });
const texts = fc.array(fc.option(fc.oneof(textOf('aaAb/1 '), textOf('ab/é€😀\n\r\u2028'))), {
  minLength: 20,
  maxLength: 20,
});

/** A pattern in a column goes through the plain form. */
function expectPlainAnswers(call, regex, values) {
  const batch = batchOf(
    ['text', 'text'],
    values.map((text) => [text, regex]),
  );
  const [quick, plain] = [`r'${regex}'`, 'p'].map((given) =>
    compileSql(call(given), { t: 'text', p: 'text' })(batch),
  );
  expect(quick, call(regex)).toEqual(plain);
}

it('matches, extracts and replaces as the plain form does', () => {
  let taken = 0;
  const property = fc.property(pattern, texts, (regex, values) => {
    const program = regexProgram(regex);
    if (!program) return;
    taken++;
    expectPlainAnswers((p) => `t RLIKE ${p}`, regex, values);
    for (let group = 0; group <= Math.min(program.groups, 3); group++)
      expectPlainAnswers((p) => `regexp_extract(t, ${p}, ${group})`, regex, values);
    for (const by of ['', `<$${program.groups}é\\\\😀$0>`])
      expectPlainAnswers((p) => `regexp_replace(t, ${p}, '${by}')`, regex, values);
  });
  fc.assert(property, { seed: 7, numRuns: 600 });
  expect(taken).toBeGreaterThan(300);
});

it.each([
  ['more ways back than its stack has room for', '((?:ab)*)c', `${'ab'.repeat(3000)}c`],
  ['more steps than it allows', '(?:a|aa)+(b)', `${'a'.repeat(22)}cab`],
  ['a result that outgrows its room', '(a)', 'a'.repeat(500)],
])('leaves a text with %s to the plain form', (_, regex, text) => {
  expect(regexProgram(regex)).not.toBeNull();
  const values = ['abc', text, null, 'aab'];
  expectPlainAnswers((p) => `regexp_extract(t, ${p})`, regex, values);
  expectPlainAnswers((p) => `regexp_replace(t, ${p}, '$1$1$1$1$1')`, regex, values);
});

it.each([String.raw`(a)\1`, '(?=a)b', String.raw`\bword`, 'a++', '(a*)+', '(?:(a)|b)+', '(?m)^a'])(
  'does not take %s',
  (regex) => expect(regexProgram(regex)).toBeNull(),
);

it.each([
  ['$', '😀a|'],
  [String.raw`\z`, '😀a|'],
  ['(?m)$', '😀a|'],
  ['(?m)^', '|😀a'],
  [String.raw`\B`, '|😀a'],
])('never finds %s between the halves of a character', (regex, marked) => {
  const replace = compileSql("regexp_replace(t, p, '|')", { t: 'text', p: 'text' });
  expect(replace(batchOf(['text', 'text'], [['😀a', regex]]))).toEqual([marked]);
});

it('keeps the negation of a set in a repeated group', () => {
  const extract = compileSql('regexp_extract(t, p)', { t: 'text', p: 'text' });
  const rows = ['(?:[^,]*,){2}([^,]*)', '(?:[^,],)+(.)', String.raw`(?:\D,){2}(.)`, '(?:.,){2}(.)'];
  const batch = batchOf(
    ['text', 'text'],
    rows.map((regex) => ['a,b,c', regex]),
  );
  expect(extract(batch)).toEqual(['c', 'c', 'c', 'c']);
});
