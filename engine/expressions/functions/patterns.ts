import type { TextColumn } from '../../columns/batch.ts';
import { arrayOf, mapOf } from '../../model/sql-type.ts';
import type { Call, FunctionEntry, ColumnFunction, TypeRule } from '../entry.ts';
import {
  findAll,
  groupOf,
  isFound,
  isPlainReplacement,
  javaRegex,
  replaceAll,
  splitText,
} from '../java/regex.ts';
import { fail } from '../failure.ts';
import { CharacterClass } from '../kernels/character-class.ts';
import { likeKernel, parseLike } from '../kernels/like.ts';
import { extractingGroup, findingMatch, replacingMatches } from '../kernels/regex.ts';
import { replaceClass } from '../kernels/replace-class.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { splitAtClass } from '../kernels/split.ts';
import { withInts } from '../spark-forms.ts';
import type { Expression } from '../tree.ts';
import { checking, literalText, takes } from '../type-rules.ts';
import { checkedMap } from './maps.ts';

const withRegex = (rule: TypeRule) => checking(1, javaRegex, rule);

/** A literal pattern was checked before the run. */
const patternVaries = ({ args }: Call) => args[1]!.kind !== 'literal';

const likeTypes: TypeRule = (args) => {
  const escape = args[2] && literalText(args[2]);
  if (args[2] && escape === undefined) return undefined;
  const rule = takes(['text', 'text', 'text?'], 'boolean');
  return checking(1, (pattern) => parseLike(pattern, escape), rule)(args);
};

function lowered(text: Expression): Expression {
  return { kind: 'call', type: 'text', name: 'lower', args: [text] };
}

function split(call: Call): ColumnFunction {
  const separators = call.args.length === 2 && CharacterClass.of(literalText(call.args[1]));
  const inStrings = rowwise(splitText)(call);
  if (!separators) return inStrings;
  const inBytes = splitAtClass(separators);
  return (args, length, scratch) =>
    inBytes(args[0] as TextColumn, scratch) ?? inStrings(args, length, scratch);
}

function replaceFrom(text: string, pattern: string, replacement: string, start: number): string {
  if (start < 1) fail(`regexp_replace counts from 1; there is no position ${start}.`);
  const kept = [...text].slice(0, Number(start) - 1).join('');
  return start > 1 && kept === text
    ? text
    : kept + replaceAll(text.slice(kept.length), pattern, replacement);
}

function replace(call: Call): ColumnFunction {
  if (call.args.length > 3) return rowwise(replaceFrom)(call);
  const found = CharacterClass.of(literalText(call.args[1]));
  const replacement = literalText(call.args[2]);
  if (!found || replacement === undefined || !isPlainReplacement(replacement)) {
    return replacingMatches(call, rowwise(replaceAll)(call));
  }
  const bytes = new TextEncoder().encode(replacement);
  return (args, _, scratch) => replaceClass(args[0] as TextColumn, found, bytes, scratch);
}

function extract(text: string, pattern: string, group: number = 1): string {
  const [match] = findAll(text, pattern, 1);
  return match ? groupOf(match, pattern, group) : '';
}

export const PATTERNS: FunctionEntry[] = [
  {
    name: 'like',
    signature: "text LIKE pattern [ESCAPE 'character']",
    help: 'Whether the whole text fits a pattern in which % is any run of characters and _ is one.',
    types: likeTypes,
    local: likeKernel,
    fails: patternVaries,
    spark: ([text, pattern, escape]) =>
      `(${text} LIKE ${pattern}${escape ? ` ESCAPE ${escape}` : ''})`,
    examples: [
      ["'Zürich' LIKE 'Z_r%'", true],
      ["'Zürich' LIKE 'z%'", false],
      [String.raw`'50%' LIKE '%\\%'`, true],
      [String.raw`'50' LIKE '%\\%'`, false],
    ],
  },
  {
    name: 'ilike',
    signature: 'text ILIKE pattern',
    help: 'LIKE without regard to case.',
    types: likeTypes,
    rewrite: ({ args: [text, pattern, ...escape], ...call }) => ({
      ...call,
      name: 'like',
      args: [lowered(text!), lowered(pattern!), ...escape],
    }),
    examples: [["'ZÜRICH' ILIKE 'zü%'", true]],
  },
  {
    name: 'rlike',
    aliases: ['regexp', 'regexp_like'],
    signature: 'text RLIKE regex',
    help: 'Whether a regular expression matches anywhere in the text.',
    types: withRegex(takes(['text', 'text'], 'boolean')),
    local: (call) => findingMatch(call, rowwise(isFound)(call)),
    fails: patternVaries,
    spark: ([text, pattern]) => `(${text} RLIKE ${pattern})`,
    examples: [
      [String.raw`'order 66' RLIKE '\\d{2}$'`, true],
      ["'Spark' RLIKE '(?i)^SPA'", true],
      [String.raw`'é' RLIKE '\\w'`, false],
      ["'b' RLIKE '[a-c&&[^b]]'", false],
      ["'aaa' RLIKE 'a++a'", false],
    ],
  },
  {
    name: 'regexp_replace',
    signature: 'regexp_replace(text, regex, replacement[, start])',
    help: 'Replaces every match. In the replacement, $1 is the first group.',
    types: withRegex(takes(['text', 'text', 'text', 'integer?'], 'text')),
    spark: withInts('regexp_replace', 3),
    local: replace,
    fails: (call) =>
      patternVaries(call) ||
      call.args.length > 3 ||
      !isPlainReplacement(literalText(call.args[2]) ?? '$'),
    examples: [
      [String.raw`regexp_replace('Doe, Jane', '(\\w+), (\\w+)', '$2 $1')`, 'Jane Doe'],
      [String.raw`regexp_replace('«Ça va?»', '\\p{Punct}', '')`, '«Ça va»'],
      [String.raw`regexp_replace('«Ça va?»', '[^\\p{L}]+', '_')`, '_Ça_va_'],
      ["regexp_replace('a1b1', '1', '-', 3)", 'a1b-'],
      ["regexp_replace('abc', 'x*', '-')", '-a-b-c-'],
      ["regexp_replace('abc', 'b', '$1')", { error: 'no group 1' }],
    ],
  },
  {
    name: 'regexp_extract',
    signature: 'regexp_extract(text, regex[, group])',
    help: 'A group of the first match, by default group 1; empty text if nothing matches.',
    types: withRegex(takes(['text', 'text', 'integer?'], 'text')),
    local: (call) => extractingGroup(call, rowwise(extract)(call)),
    fails: true,
    spark: withInts('regexp_extract', 2),
    examples: [
      [String.raw`regexp_extract('100-200', '(\\d+)-(\\d+)', 2)`, '200'],
      [String.raw`regexp_extract('none', '(\\d+)')`, ''],
    ],
  },
  {
    name: 'regexp_extract_all',
    signature: 'regexp_extract_all(text, regex[, group])',
    help: 'A group of every match, by default group 1.',
    types: withRegex(takes(['text', 'text', 'integer?'], arrayOf('text'))),
    local: rowwise((text: string, pattern: string, group: number = 1) =>
      findAll(text, pattern).map((match) => groupOf(match, pattern, group)),
    ),
    fails: true,
    spark: withInts('regexp_extract_all', 2),
    examples: [[String.raw`regexp_extract_all('#a b #c', '#(\\w)')`, ['a', 'c']]],
  },
  {
    name: 'regexp_substr',
    signature: 'regexp_substr(text, regex)',
    help: 'The first match, or NULL.',
    types: withRegex(takes(['text', 'text'], 'text')),
    local: rowwise((text: string, pattern: string) => findAll(text, pattern, 1)[0]?.[0] || null),
    fails: patternVaries,
    examples: [["regexp_substr('room 12b', '[0-9]+')", '12']],
  },
  {
    name: 'regexp_count',
    signature: 'regexp_count(text, regex)',
    help: 'The number of matches.',
    types: withRegex(takes(['text', 'text'], 'int32')),
    local: rowwise((text: string, pattern: string) => findAll(text, pattern).length),
    fails: patternVaries,
    examples: [["regexp_count('banana', 'an')", 2]],
  },
  {
    name: 'regexp_instr',
    signature: 'regexp_instr(text, regex)',
    help: 'Where the first match starts, counting UTF-16 units from 1; 0 if there is none.',
    types: withRegex(takes(['text', 'text', 'integer?'], 'int32')),
    local: rowwise(
      (text: string, pattern: string) => (findAll(text, pattern, 1)[0]?.index ?? -1) + 1,
    ),
    fails: patternVaries,
    spark: withInts('regexp_instr', 2),
    examples: [["regexp_instr('room 12b', '[0-9]+')", 6]],
  },
  {
    name: 'split',
    signature: 'split(text, regex[, limit])',
    help: 'The pieces between matches, empty ones included; at most `limit` if that is positive.',
    types: withRegex(takes(['text', 'text', 'integer?'], arrayOf('text'))),
    local: split,
    fails: patternVaries,
    spark: withInts('split', 2),
    examples: [
      ["split('a,b,,', ',')", ['a', 'b', '', '']],
      [String.raw`split(' to  be', '\\s+')`, ['', 'to', 'be']],
      ["split('a, b, c', ', ', 2)", ['a', 'b, c']],
      ["split('né', '')", ['n', 'é']],
      ["split('hello', '', 3)", ['h', 'e', 'llo']],
      ["split('', ',')", ['']],
    ],
  },
  {
    name: 'str_to_map',
    signature: 'str_to_map(text[, between[, within]])',
    help: "A map from pairs such as 'a:1,b:2'. Regular expressions may say what stands between the pairs, and within each.",
    types: withRegex(
      checking(2, javaRegex, takes(['text', 'text?', 'text?'], mapOf('text', 'text'))),
    ),
    local: (call) =>
      rowwise((text: string, between: string = ',', within: string = ':') => {
        const pairs = splitText(text, between).map((pair) => splitText(pair, within, 2));
        return checkedMap(
          pairs.map(([key, value]) => [key!, value ?? null]),
          call.type,
        );
      })(call),
    fails: true,
    examples: [
      ["str_to_map('a:1,b')", { a: '1', b: null }],
      ["str_to_map('a=1=2; b=', '; *', '=')", { a: '1=2', b: '' }],
    ],
  },
];
