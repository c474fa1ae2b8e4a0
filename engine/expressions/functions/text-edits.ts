import type { Integer } from '../../columns/batch.ts';
import { arrayOf } from '../../model/sql-type.ts';
import { castTo } from '../coercion.ts';
import type { FunctionEntry, TypeRule } from '../entry.ts';
import { fail, refuse } from '../failure.ts';
import { sentencesOf } from '../java/sentences.ts';
import { rowwise, rowwiseWithNulls } from '../kernels/rowwise.ts';
import { withInts } from '../spark-forms.ts';
import { checkedLength } from '../text/lengths.ts';
import { literal } from '../tree.ts';
import { checking, takes, textOrBinary, withDefaults } from '../type-rules.ts';

/** `substring`, of characters that are apart already. */
function cut(characters: string[], position: number, length = Infinity): string {
  const start = position > 0 ? position - 1 : position < 0 ? characters.length + position : 0;
  return characters.slice(Math.max(start, 0), Math.max(start + length, 0)).join('');
}

function overlay(text: string, part: string, position: Integer, replaced: Integer = -1): string {
  const [characters, at] = [[...text], Number(position)];
  return (
    cut(characters, 1, at - 1) +
    part +
    cut(characters, at + (replaced >= 0 ? Number(replaced) : [...part].length))
  );
}

const MASKS = [
  ['upperChar', 'X'],
  ['lowerChar', 'x'],
  ['digitChar', 'n'],
  ['otherChar', null],
] as const;

function oneCharacter(text: string): void {
  if ([...text].length !== 1) fail('Each character of a mask must be one character, or NULL.');
}

const maskTypes: TypeRule = (args) => {
  const defaults = [undefined, ...MASKS.map(([, mask]) => literal(mask, 'text'))];
  const rule = withDefaults(defaults, takes(['text', 'text', 'text', 'text', 'text'], 'text'));
  return MASKS.reduce((inner, _, i) => checking(i + 1, oneCharacter, inner), rule)(args);
};

const KINDS = /(\p{Lu})|(\p{Ll})|(\p{Nd})|./gsu;

function mask(text: string | null, ...masks: (string | null)[]): string | null {
  const masked = (character: string, upper?: string, lower?: string, digit?: string) =>
    masks[upper ? 0 : lower ? 1 : digit ? 2 : 3] ?? character;
  return text?.replace(KINDS, masked) ?? null;
}

const choiceTypes: TypeRule = ([position, ...choices]) => {
  const first = position && takes(['integer'], 'text')([position]);
  const type = choices.every((choice) => choice.type === 'binary') ? 'binary' : 'text';
  return first && choices.length > 0
    ? { args: [...first.args, ...choices.map((choice) => castTo(choice, type))], type }
    : undefined;
};

function hasLuhnDigit(text: string): boolean {
  const weighted = (digit: string, i: number) =>
    (text.length - i) % 2 === 1 ? +digit : +'0246813579'[+digit]!;
  return (
    /^\d+$/.test(text) &&
    [...text].reduce((sum, digit, i) => sum + weighted(digit, i), 0) % 10 === 0
  );
}

function onlyPlainBreaks(language: string): void {
  if (/^th/i.test(language))
    refuse('sentences does not support Thai, whose words need a dictionary.');
}

export const TEXT_EDITS: FunctionEntry[] = [
  {
    name: 'overlay',
    signature: 'overlay(text, part, position[, length])',
    help: 'With the part in place of so many characters; also written overlay(text PLACING part FROM position FOR length).',
    types: textOrBinary(['text', 'text', 'integer', 'integer?'], 'text'),
    local: rowwise(overlay),
    spark: withInts('overlay', 2, 3),
    examples: [
      ["overlay('Zürich' PLACING 'u' FROM 2)", 'Zurich'],
      ["overlay('Zürich', 'ue', 2, 1)", 'Zuerich'],
      ["hex(overlay(X'AABB', X'FF', 2, 0))", 'AAFFBB'],
    ],
  },
  {
    name: 'mask',
    signature: 'mask(text[, upperChar[, lowerChar[, digitChar[, otherChar]]]])',
    help: 'With X for each capital, x for each small letter and n for each digit. NULL keeps a kind as it is.',
    parameters: [['str'], ...MASKS],
    types: maskTypes,
    local: rowwiseWithNulls(mask),
    examples: [
      ["mask('Äb-12')", 'Xx-nn'],
      ["mask('Ab-12', digitChar => NULL, otherChar => '*')", 'Xx*12'],
    ],
  },
  {
    name: 'space',
    signature: 'space(count)',
    help: 'So many spaces.',
    types: takes(['integer'], 'text'),
    local: rowwise((count: number) => ' '.repeat(checkedLength(count))),
    spark: withInts('space', 0),
    examples: [["'a' || space(2) || 'b'", 'a  b']],
  },
  {
    name: 'quote',
    signature: 'quote(text)',
    help: 'In single quotes, with a backslash before each one inside.',
    types: takes(['text'], 'text'),
    local: rowwise((text: string) => `'${text.replaceAll("'", "\\'")}'`),
    examples: [[`quote("it's")`, String.raw`'it\'s'`]],
  },
  {
    name: 'elt',
    signature: 'elt(position, a, b, …)',
    help: 'The text at a position among the rest, counting from 1.',
    types: choiceTypes,
    local: rowwiseWithNulls((position: number | null, ...choices: (string | null)[]) => {
      if (position === null) return null;
      if (position < 1 || position > choices.length)
        fail(`elt has no choice ${position}. They go from 1 to ${choices.length}.`);
      return choices[position - 1] ?? null;
    }),
    fails: true,
    spark: withInts('elt', 0),
    examples: [
      ["elt(2, 'a', 'b', NULL)", 'b'],
      ["elt(3, 'a')", { error: 'no choice 3' }],
    ],
  },
  {
    name: 'sentences',
    signature: 'sentences(text[, language[, country]])',
    help: 'An array of the sentences, each an array of its words.',
    types: checking(
      1,
      onlyPlainBreaks,
      takes(['text', 'text?', 'text?'], arrayOf(arrayOf('text'))),
    ),
    local: rowwiseWithNulls((text: string | null) => (text === null ? null : sentencesOf(text))),
    examples: [
      [
        `sentences("It's 3.5 km. Go on!")`,
        [
          ["It's", '3.5', 'km'],
          ['Go', 'on'],
        ],
      ],
    ],
  },
  {
    name: 'luhn_check',
    signature: 'luhn_check(text)',
    help: 'Whether the text is digits that pass the Luhn check, as card numbers do.',
    types: takes(['text'], 'boolean'),
    local: rowwise(hasLuhnDigit),
    examples: [
      ["luhn_check('18')", true],
      ["luhn_check('19')", false],
    ],
  },
];
