import { literal } from '../tree.ts';
import type { FunctionEntry } from '../entry.ts';
import { fail } from '../failure.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { occurs } from '../kernels/text-bytes.ts';
import { withInts } from '../spark-forms.ts';
import { literalNumber, takes } from '../type-rules.ts';

/** Positions count characters from 1, and 0 is "nowhere". */
function locate(part: string, text: string, start: number = 1): number {
  if (start < 1) return 0;
  if (part === '') return 1;
  const skipped = start === 1 ? '' : [...text].slice(0, Number(start) - 1).join('');
  const index = text.indexOf(part, skipped.length);
  return index < 0 ? 0 : [...text.slice(0, index)].length + 1;
}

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

function editDistance(a: string, b: string): number {
  const targets = [...b];
  const costs = Int32Array.from({ length: targets.length + 1 }, (_, i) => i);
  for (const character of a) {
    let diagonal = costs[0]!++;
    for (let i = 0; i < targets.length; i++) {
      const changed = diagonal + +(character !== targets[i]);
      diagonal = costs[i + 1]!;
      costs[i + 1] = Math.min(changed, diagonal + 1, costs[i]! + 1);
    }
  }
  return costs[targets.length]!;
}

export const TEXT_SEARCH: FunctionEntry[] = [
  {
    name: 'contains',
    signature: 'contains(text, part)',
    help: 'Whether the part occurs in the text.',
    types: takes(['text', 'text'], 'boolean'),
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
    types: takes(['text', 'text'], 'boolean'),
    local: occurs('start'),
    examples: [["startswith('Zürich', 'ü')", false]],
  },
  {
    name: 'endswith',
    signature: 'endswith(text, part)',
    help: 'Whether the text ends with the part.',
    types: takes(['text', 'text'], 'boolean'),
    local: occurs('end'),
    examples: [["endswith('Zürich', 'ich')", true]],
  },
  {
    name: 'locate',
    aliases: ['position'],
    signature: 'locate(part, text[, start])',
    help: 'Where the part first occurs, counting from 1; 0 if it does not.',
    types: takes(['text', 'text', 'integer?'], 'integer'),
    local: rowwise(locate),
    spark: withInts('locate', 2),
    examples: [
      ["locate('a', 'banana', 3)", 4],
      ["locate('x', 'banana')", 0],
    ],
  },
  {
    name: 'instr',
    signature: 'instr(text, part)',
    help: 'locate, with the text first.',
    types: takes(['text', 'text'], 'integer'),
    rewrite: (call) => ({ ...call, name: 'locate', args: call.args.toReversed() }),
    examples: [["instr('😀 ok', 'ok')", 3]],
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
    local: rowwise((text: string, part: string, replacement: string) =>
      part === '' ? text : text.replaceAll(part, () => replacement),
    ),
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
    local: rowwise(splitPart),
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
    local: rowwise(substringIndex),
    spark: withInts('substring_index', 2),
    examples: [
      ["substring_index('a.b.c', '.', 2)", 'a.b'],
      ["substring_index('a.b.c', '.', -1)", 'c'],
    ],
  },
  {
    name: 'levenshtein',
    signature: 'levenshtein(a, b)',
    help: 'The fewest characters to insert, remove or change to turn one text into the other.',
    types: takes(['text', 'text'], 'integer'),
    local: rowwise(editDistance),
    examples: [["levenshtein('kitten', 'sitting')", 3]],
  },
];
