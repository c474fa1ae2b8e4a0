import type { Value } from '../../columns/batch.ts';
import { arrayOf, isScalar } from '../../model/sql-type.ts';
import { literal } from '../tree.ts';
import { castTo } from '../coercion.ts';
import type { Call, FunctionEntry, ColumnFunction, TypeRule } from '../entry.ts';
import { changeCase } from '../kernels/change-case.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { concatenate, joinPresent, substring, textLength } from '../kernels/text-bytes.ts';
import { cuttingCharacters, cuttingRight, cuttingSpaces } from '../kernels/text-cuts.ts';
import { withInts } from '../spark-forms.ts';
import { checkedLength } from '../text/lengths.ts';
import { oneOf, same, takes, takesAlike, textOrBinary } from '../type-rules.ts';

const allText: TypeRule = (args) => {
  if (!args.every(({ type }) => isScalar(type))) return undefined;
  const type =
    args.length > 0 && args.every((argument) => argument.type === 'binary') ? 'binary' : 'text';
  return { args: args.map((argument) => castTo(argument, type)), type };
};

const textOrTextArrays: TypeRule = (args) =>
  args[0] && isScalar(args[0].type)
    ? {
        args: args.map((a) => castTo(a, isScalar(a.type) ? 'text' : arrayOf('text'))),
        type: 'text',
      }
    : undefined;

function trimming(leading: boolean, trailing: boolean): (call: Call) => ColumnFunction {
  const trimCharacters = rowwise((unwanted: string, text: string) => {
    const characters = [...text];
    const isKept = (character: string) => !unwanted.includes(character);
    if (!characters.some(isKept)) return '';
    const end = trailing ? characters.findLastIndex(isKept) + 1 : undefined;
    return characters.slice(leading ? characters.findIndex(isKept) : 0, end).join('');
  });
  return (call) =>
    call.args.length === 2 ? trimCharacters(call) : cuttingSpaces(leading, trailing);
}

const trimSpelling = (side: string) => (args: string[]) =>
  `trim(${side} ${args.length === 2 ? args[0] : "' '"} FROM ${args.at(-1)})`;

function padding(side: 'left' | 'right') {
  return (call: Call) =>
    rowwise((text: string, length: number, pad: string = call.type === 'binary' ? '\0' : ' ') => {
      const kept = [...text].slice(0, checkedLength(length));
      const pads = [...pad];
      const missing = pads.length > 0 ? checkedLength(length) - kept.length : 0;
      const whole = Math.floor(missing / Math.max(pads.length, 1));
      const fill = pad.repeat(whole) + pads.slice(0, missing - whole * pads.length).join('');
      return side === 'left' ? fill + kept.join('') : kept.join('') + fill;
    })(call);
}

const lastCharacters = (text: string, length: number) =>
  length > 0 ? [...text].slice(-Number(length)).join('') : '';

export const TEXT: FunctionEntry[] = [
  {
    name: 'length',
    aliases: ['len', 'char_length', 'character_length'],
    signature: 'length(text)',
    help: 'The number of characters, or of bytes.',
    types: textOrBinary(['text'], 'int32'),
    local: textLength('characters'),
    examples: [
      ["length('né😀')", 3],
      ["length(X'C3A9')", 2],
    ],
  },
  {
    name: 'octet_length',
    signature: 'octet_length(text)',
    help: 'The number of bytes in UTF-8.',
    types: textOrBinary(['text'], 'int32'),
    local: (call) => textLength(call.args[0]!.type === 'binary' ? 'characters' : 'bytes')(),
    examples: [
      ["octet_length('né😀')", 7],
      ["octet_length(X'FF')", 1],
    ],
  },
  {
    name: 'bit_length',
    signature: 'bit_length(text)',
    help: 'Eight times that.',
    types: textOrBinary(['text'], 'int32'),
    rewrite: (call) => ({
      ...call,
      name: '*',
      args: [{ ...call, name: 'octet_length' }, literal(8, 'int32')],
    }),
    examples: [["bit_length('é')", 16]],
  },
  {
    name: 'lower',
    aliases: ['lcase'],
    signature: 'lower(text)',
    help: 'In lower case.',
    types: takes(['text'], 'text'),
    local: changeCase((text) => text.toLowerCase()),
    examples: [
      ["lower('New YORK')", 'new york'],
      ["lower('ÉCOLE')", 'école'],
    ],
  },
  {
    name: 'upper',
    aliases: ['ucase'],
    signature: 'upper(text)',
    help: 'In upper case.',
    types: takes(['text'], 'text'),
    local: changeCase((text) => text.toUpperCase()),
    examples: [["upper('Straße')", 'STRASSE']],
  },
  {
    name: 'initcap',
    signature: 'initcap(text)',
    help: 'In lower case, with a capital at the start and after each space.',
    types: takes(['text'], 'text'),
    local: rowwise((text: string) =>
      text.toLowerCase().replace(/(?<=^| )./gsu, (first) => first.toUpperCase()),
    ),
    examples: [["initcap('nEW yORK-city')", 'New York-city']],
  },
  {
    name: 'trim',
    signature: 'trim([characters, ]text)',
    help: 'Without spaces, or the given characters, at either end.',
    types: takes(['text', 'text?'], 'text'),
    local: trimming(true, true),
    spark: trimSpelling('BOTH'),
    examples: [
      ["trim('  a b ')", 'a b'],
      ["trim('*-', '*-a*b-')", 'a*b'],
    ],
  },
  {
    name: 'btrim',
    signature: 'btrim(text[, characters])',
    help: 'trim, with the text first.',
    types: takes(['text', 'text?'], 'text'),
    rewrite: (call) => ({ ...call, name: 'trim', args: call.args.toReversed() }),
    examples: [["btrim('$12$', '$')", '12']],
  },
  {
    name: 'ltrim',
    signature: 'ltrim([characters, ]text)',
    help: 'Without spaces, or the given characters, at the start.',
    types: takes(['text', 'text?'], 'text'),
    local: trimming(true, false),
    spark: trimSpelling('LEADING'),
    examples: [
      ["ltrim('0', '00120')", '120'],
      ["ltrim(' a ')", 'a '],
    ],
  },
  {
    name: 'rtrim',
    signature: 'rtrim([characters, ]text)',
    help: 'Without spaces, or the given characters, at the end.',
    types: takes(['text', 'text?'], 'text'),
    local: trimming(false, true),
    spark: trimSpelling('TRAILING'),
    examples: [["rtrim(' a ')", ' a']],
  },
  {
    name: 'substring',
    aliases: ['substr'],
    signature: 'substring(text, position[, length])',
    help: 'The characters from a position, which counts from 1, or from the end if negative.',
    types: textOrBinary(['text', 'integer', 'integer?'], 'text'),
    local: (call) => cuttingCharacters(call) ?? substring,
    spark: withInts('substring', 1, 2),
    examples: [
      ["substring('Zürich', 2, 3)", 'üri'],
      ["substring('Zürich', -2)", 'ch'],
      ["substring('Zürich', 0, 2)", 'Zü'],
      ["substring('abc', -5, 3)", 'a'],
    ],
  },
  {
    name: 'left',
    signature: 'left(text, length)',
    help: 'The first characters.',
    types: textOrBinary(['text', 'integer'], 'text'),
    rewrite: ({ args: [text, length], ...call }) => ({
      ...call,
      name: 'substring',
      args: [text!, literal(1, 'integer'), length!],
    }),
    examples: [["left('Zürich', 2)", 'Zü']],
  },
  {
    name: 'right',
    signature: 'right(text, length)',
    help: 'The last characters.',
    types: takes(['text', 'integer'], 'text'),
    local: (call) => cuttingRight(call) ?? rowwise(lastCharacters)(call),
    spark: withInts('right', 1),
    examples: [
      ["right('Zürich', 5)", 'ürich'],
      ["right('Zürich', 0)", ''],
    ],
  },
  {
    name: 'concat',
    signature: 'concat(a, b, …)',
    help: 'Joins text, bytes or arrays end to end; also written a || b. NULL if any part is.',
    types: oneOf(
      allText,
      takesAlike(1, Infinity, (type) => (isScalar(type) ? undefined : type)),
    ),
    local: (call) =>
      isScalar(call.type) ? concatenate : rowwise((...lists: Value[][]) => lists.flat())(call),
    examples: [
      ["concat('Q', 3, '/', 1.0E7)", 'Q3/1.0E7'],
      ["'a' || NULL", null],
      ['concat(array(1), array(2, 3))', [1, 2, 3]],
    ],
  },
  {
    name: 'concat_ws',
    signature: 'concat_ws(separator, a, b, …)',
    help: 'Joins text, or the items of arrays, with a separator, leaving out what is NULL.',
    types: textOrTextArrays,
    local: () => joinPresent,
    examples: [["concat_ws(', ', 'a', NULL, array('b', 'c'))", 'a, b, c']],
  },
  {
    name: 'lpad',
    signature: 'lpad(text, length[, pad])',
    help: 'Padded on the left, or cut, to a length.',
    types: textOrBinary(['text', 'integer', 'text?'], 'text'),
    local: padding('left'),
    spark: withInts('lpad', 1),
    examples: [
      ["lpad(42, 5, '0')", '00042'],
      ["lpad('abc', 2)", 'ab'],
      ["hex(lpad(X'FF', 2))", '00FF'],
    ],
  },
  {
    name: 'rpad',
    signature: 'rpad(text, length[, pad])',
    help: 'Padded on the right, or cut, to a length.',
    types: textOrBinary(['text', 'integer', 'text?'], 'text'),
    local: padding('right'),
    spark: withInts('rpad', 1),
    examples: [["rpad('é', 4, '.-')", 'é.-.']],
  },
  {
    name: 'repeat',
    signature: 'repeat(text, times)',
    help: 'The text so many times over.',
    types: takes(['text', 'integer'], 'text'),
    local: rowwise((text: string, times: number) =>
      checkedLength(text.length * Number(times)) > 0 ? text.repeat(times) : '',
    ),
    spark: withInts('repeat', 1),
    examples: [["repeat('ab', 3)", 'ababab']],
  },
  {
    name: 'reverse',
    signature: 'reverse(text or array)',
    help: 'The characters, or the items, in reverse order.',
    types: oneOf(textOrBinary(['text'], 'text'), takes(['array'], same)),
    local: rowwise((value: string | Value[]) =>
      typeof value === 'string' ? [...value].reverse().join('') : value.toReversed(),
    ),
    examples: [
      ["reverse('a😀b')", 'b😀a'],
      ['reverse(array(1, 2))', [2, 1]],
    ],
  },
  {
    name: 'ascii',
    signature: 'ascii(text)',
    help: 'The code point of the first character; 0 for empty text.',
    types: takes(['text'], 'int32'),
    local: rowwise((text: string) => text.codePointAt(0) ?? 0),
    examples: [["ascii('A')", 65]],
  },
  {
    name: 'chr',
    aliases: ['char'],
    signature: 'chr(code)',
    help: 'The character with a code, taken modulo 256.',
    types: takes(['integer'], 'text'),
    local: rowwise((code: number | bigint) =>
      code < 0 ? '' : String.fromCharCode(Number(BigInt(code) % 256n)),
    ),
    examples: [['chr(65)', 'A']],
  },
];
