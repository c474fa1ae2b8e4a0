import { literal } from '../tree.ts';
import type { Call, ColumnFunction, FunctionEntry } from '../entry.ts';
import { fail } from '../failure.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { occurs } from '../kernels/text-bytes.ts';
import { cuttingAtByte, cuttingParts, replacing } from '../kernels/text-cuts.ts';
import { locating } from '../kernels/text-entries.ts';
import { withInts } from '../spark-forms.ts';
import { editDistance, jaroWinkler, soundex } from '../text/similarity.ts';
import { literalNumber, literalText, takes, textOrBinary } from '../type-rules.ts';

/** Positions count characters from 1, and 0 is "nowhere". */
function locate(part: string, text: string, start: number = 1): number {
  if (start < 1) return 0;
  if (part === '') return 1;
  const skipped = start === 1 ? '' : [...text].slice(0, Number(start) - 1).join('');
  const index = text.indexOf(part, skipped.length);
  return index < 0 ? 0 : [...text.slice(0, index)].length + 1;
}

/** From a negative start, the search goes back from that far from the end. Occurrences may overlap. */
function findOccurrence(
  text: string,
  part: string,
  start: number = 1,
  occurrence: number = 1,
): number {
  if (occurrence < 1)
    fail(`instr counts occurrences from 1; there is no occurrence ${occurrence}.`);
  if (part === '') return 1;
  const characters = start === 1 ? [] : [...text];
  const skipped = Number(start) + (start > 0 ? -1 : characters.length);
  if (start === 0 || skipped < 0) return 0;
  const step = start > 0 ? 1 : -1;
  let at = characters.slice(0, skipped).join('').length - step;
  for (let left = occurrence; left > 0; left--) {
    at = step > 0 ? text.indexOf(part, at + 1) : at === 0 ? -1 : text.lastIndexOf(part, at - 1);
    if (at < 0) return 0;
  }
  return [...text.slice(0, at)].length + 1;
}

/** A search for a constant part in all of the argument at `text`. */
function fromStart({ args }: Call, text: 0 | 1): ColumnFunction | undefined {
  const isWhole = args.slice(2).every((argument) => literalNumber(argument) === 1);
  const find = isWhole ? locating(literalText(args[1 - text])) : undefined;
  return find && ((columns, length, scratch) => find([columns[text]!], length, scratch));
}

const replace = (text: string, part: string, replacement: string) =>
  part === '' ? text : text.replaceAll(part, () => replacement);

function splitPart(text: string, delimiter: string, position: number): string {
  if (position === 0) fail('split_part counts from 1, or from -1 at the end; there is no part 0.');
  const parts = delimiter === '' ? [text] : text.split(delimiter);
  return parts.at(Number(position) - +(position > 0)) ?? '';
}

function substringIndex(text: string, delimiter: string, count: number): string {
  if (count === 0 || delimiter === '') return '';
  let at = count > 0 ? -1 : text.length;
  for (let left = Math.abs(Number(count)); left > 0; left--) {
    if (count > 0) at = text.indexOf(delimiter, at + 1);
    else at = at === 0 ? -1 : text.lastIndexOf(delimiter, at - 1);
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  const replace = (character: string) =>
    sources.includes(character) ? (targets[sources.indexOf(character)] ?? '') : character;
  return Array.from(text, replace).join('');
}

export const TEXT_SEARCH: FunctionEntry[] = [
  {
    name: 'contains',
    signature: 'contains(text, part)',
    help: 'Whether the part occurs in the text.',
    types: textOrBinary(['text', 'text'], 'boolean'),
    local: occurs('anywhere'),
    examples: [
      ["contains('Zürich', 'üri')", true],
      ["contains('ab', 'abc')", false],
    ],
  },
  {
    name: 'startswith',
    signature: 'startswith(text, part)',
    help: 'Whether the text starts with the part.',
    types: textOrBinary(['text', 'text'], 'boolean'),
    local: occurs('start'),
    examples: [["startswith('Zürich', 'ü')", false]],
  },
  {
    name: 'endswith',
    signature: 'endswith(text, part)',
    help: 'Whether the text ends with the part.',
    types: textOrBinary(['text', 'text'], 'boolean'),
    local: occurs('end'),
    examples: [["endswith('Zürich', 'ich')", true]],
  },
  {
    name: 'locate',
    aliases: ['position'],
    signature: 'locate(part, text[, start])',
    help: 'Where the part first occurs, counting from 1; 0 if it does not.',
    types: takes(['text', 'text', 'integer?'], 'int32'),
    local: (call) => fromStart(call, 1) ?? rowwise(locate)(call),
    spark: withInts('locate', 2),
    examples: [
      ["locate('a', 'banana', 3)", 4],
      ["locate('x', 'banana')", 0],
    ],
  },
  {
    name: 'instr',
    signature: 'instr(text, part[, start[, occurrence]])',
    help: 'locate, with the text first. From a negative start it searches backwards.',
    types: takes(['text', 'text', 'integer?', 'integer?'], 'int32'),
    local: (call) => fromStart(call, 0) ?? rowwise(findOccurrence)(call),
    fails: ({ args }) => args.length > 3,
    spark: withInts('instr', 2, 3),
    examples: [
      ["instr('😀 ok', 'ok')", 3],
      ["instr('banana', 'an', 1, 2)", 4],
      ["instr('banana', 'a', -2)", 4],
    ],
  },
  {
    name: 'find_in_set',
    signature: 'find_in_set(text, list)',
    help: 'Which of the parts between commas the text is, counting from 1; 0 if it is none.',
    types: takes(['text', 'text'], 'int32'),
    local: rowwise((text: string, list: string) => list.split(',').indexOf(text) + 1),
    examples: [["find_in_set('b', 'ab,b,c')", 2]],
  },
  {
    name: 'replace',
    signature: 'replace(text, part[, replacement])',
    help: 'Replaces, or removes, every occurrence of the part.',
    types: (args) =>
      takes(
        ['text', 'text', 'text'],
        'text',
      )(args.length === 2 ? [...args, literal('', 'text')] : args),
    local: (call) => replacing(call) ?? rowwise(replace)(call),
    examples: [
      ["replace('1.234.567', '.')", '1234567'],
      ["replace('5 USD', 'USD', '$$')", '5 $$'],
    ],
  },
  {
    name: 'translate',
    signature: 'translate(text, from, to)',
    help: 'Replaces each character of `from` by its partner in `to`, or removes it if it has none.',
    types: takes(['text', 'text', 'text'], 'text'),
    local: rowwise(translate),
    examples: [["translate('1.234,5', ',.', '.')", '1234.5']],
  },
  {
    name: 'split_part',
    signature: 'split_part(text, delimiter, position)',
    help: 'One of the parts between delimiters, counting from 1, or from the end if negative.',
    types: takes(['text', 'text', 'integer'], 'text'),
    local: (call) => cuttingParts(call) ?? rowwise(splitPart)(call),
    fails: ({ args }) => !literalNumber(args[2]),
    spark: withInts('split_part', 2),
    examples: [
      ["split_part('a.b.c', '.', -1)", 'c'],
      ["split_part('a.b.c', '.', 4)", ''],
      ["split_part('a.b.c', '.', 0)", { error: 'no part 0' }],
    ],
  },
  {
    name: 'substring_index',
    signature: 'substring_index(text, delimiter, count)',
    help: 'The text before so many delimiters, or after so many from the end if negative.',
    types: takes(['text', 'text', 'integer'], 'text'),
    local: (call) => cuttingAtByte(call) ?? rowwise(substringIndex)(call),
    spark: withInts('substring_index', 2),
    examples: [
      ["substring_index('a.b.c', '.', 2)", 'a.b'],
      ["substring_index('a.b.c', '.', -1)", 'c'],
    ],
  },
  {
    name: 'levenshtein',
    signature: 'levenshtein(a, b[, most])',
    help: 'The fewest characters to insert, remove or change to turn one text into the other; -1 if that passes `most`.',
    types: takes(['text', 'text', 'integer?'], 'int32'),
    local: rowwise((a: string, b: string, most: number = Infinity) => {
      const distance = editDistance(a, b);
      return distance > most ? -1 : distance;
    }),
    spark: withInts('levenshtein', 2),
    examples: [
      ["levenshtein('kitten', 'sitting')", 3],
      ["levenshtein('abc', '', 2)", -1],
    ],
  },
  {
    name: 'jaro_winkler_similarity',
    signature: 'jaro_winkler_similarity(a, b)',
    help: 'How alike two texts are, from 0 to 1, with more weight on their starts.',
    types: takes(['text', 'text'], 'number'),
    local: rowwise(jaroWinkler),
    examples: [["round(jaro_winkler_similarity('DWAYNE', 'DUANE'), 9)", 0.84]],
  },
  {
    name: 'soundex',
    signature: 'soundex(text)',
    help: 'A code that English names which sound alike share.',
    types: takes(['text'], 'text'),
    local: rowwise(soundex),
    examples: [
      ["soundex('Ashcraft')", 'A261'],
      ["soundex('Tymczak')", 'T522'],
    ],
  },
];
