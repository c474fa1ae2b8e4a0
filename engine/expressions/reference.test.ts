// Generates docs/functions.md, and fails if the file differs. `npx vitest run -u` on this file
// rewrites it.
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { callHelp } from '../sql/index.ts';
import { CAST_EXAMPLES } from './cast-examples.ts';
import { FUNCTION_GROUPS } from './functions/table.ts';

const INTRODUCTION = String.raw`# Functions

<!-- Generated from the function table by engine/expressions/reference.test.ts. -->

Functions mean what they mean in Spark 4 in ANSI mode, and the tests run every example below.

- A function of NULL gives NULL, unless its line says otherwise.
- Integers have 64 bits, and numbers are doubles. Overflow, division by zero and a cast that does
  not fit are errors; the ${'`try_`'} functions give NULL instead.
- Text that meets another type in a comparison or in arithmetic is cast to that type.
- Positions in text count Unicode code points. Timestamps have no zone.
- Regular expressions are Java's, without ${'`\\G`, `\\X`'} and Unicode blocks. A backslash in a
  string is written twice, or once in a raw string: ${"`'\\\\d+'` or `r'\\d+'`"}.
- Date patterns are Java's: ${'`y M d`'} for the date, ${'`H m s S`'} for the time, ${'`h a`'} for a
  12-hour clock, ${'`D`'} for the day of the year, ${'`X Z`'} for an offset, and ${'`E Q`'}, which are
  only written, for the weekday and quarter. Other letters go in single quotes, and optional parts
  in square brackets.`;

const code = (text: string) => `\`${text.replaceAll('|', '\\|')}\``;

function outcome(expected) {
  return expected?.error ? 'an error' : code(expected === null ? 'NULL' : JSON.stringify(expected));
}

function table(headings: string[], rows: string[][]) {
  return [headings, headings.map(() => '-'), ...rows].map((row) => `|${row.join('|')}|`).join('\n');
}

function described({ signature, help, aliases = [] }) {
  const also = aliases.length > 0 ? ` Also ${aliases.map(code).join(', ')}.` : '';
  return [code(signature), help.replace(/[|*_]/g, '\\$&') + also];
}

function scalarSection([heading, entries]) {
  const rows = entries.map((entry) => {
    const [sql, expected] = entry.examples[0];
    return [...described(entry), `${code(sql)} is ${outcome(expected)}`];
  });
  return `## ${heading}\n\n${table(['Function', 'Meaning', 'Example'], rows)}`;
}

function callSection(heading: string, kind: string) {
  const rows = callHelp().filter((call) => call.kind === kind);
  return `## ${heading}\n\n${table(['Function', 'Meaning'], rows.map(described))}`;
}

it('docs/functions.md is current', async () => {
  const casts = CAST_EXAMPLES.map(([sql, expected]) => [code(sql), outcome(expected)]);
  const sections = [
    INTRODUCTION,
    callSection('Aggregates', 'aggregate'),
    callSection('Window functions', 'window'),
    callSection('Grouping', 'grouping'),
    callSection('Generators', 'generator'),
    ...Object.entries(FUNCTION_GROUPS).map(scalarSection),
    `## Casts\n\n${table(['Cast', 'Result'], casts)}`,
  ];
  const page = await format(sections.join('\n\n'), { parser: 'markdown', printWidth: 100 });
  await expect(page).toMatchFileSnapshot('../../docs/functions.md');
});
