import type { Integer } from '../../columns/batch.ts';
import { isNumeric } from '../../model/data-type.ts';
import { commonType, nullLiteral } from '../coercion.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { rowwise } from '../kernels/rowwise.ts';
import {
  binaryOf,
  bytesOf,
  charset,
  decodeBase32,
  decodeBase64,
  decodeHex,
  decodeLooseBase64,
  decodeUtf8,
  encodeBase32,
  encodeBase64,
  encodeHex,
} from '../text/encodings.ts';
import { literal, type Expression } from '../tree.ts';
import {
  checking,
  oneOf,
  same,
  takes,
  takesAlike,
  whenFirstIs,
  withDefaults,
} from '../type-rules.ts';

const FORMATS = new Map<string, (text: string) => string | undefined>([
  ['hex', decodeHex],
  ['base64', decodeBase64],
  ['utf-8', (text) => binaryOf(Buffer.from(text))],
  ['utf8', (text) => binaryOf(Buffer.from(text))],
]);

const formatNamed = (name: string) =>
  FORMATS.get(name.toLowerCase()) ??
  fail(`There is no format ${quote(name)}. Use hex, base64 or utf-8.`);

const toBinaryTypes = withDefaults(
  [undefined, literal('hex', 'text')],
  takes(['text', 'text'], 'binary'),
);

const notIn = (text: string, format: string) =>
  fail(`The text ${quote(text)} is not valid ${format}.`);

/** Text here is always valid, so these look at the bytes that it was cast from. */
const utf8Types =
  (result: 'text' | 'boolean'): TypeRule =>
  (args) =>
    takes(
      ['binary'],
      result,
    )(
      args.map((arg) => (arg.kind === 'cast' && arg.operand.type === 'binary' ? arg.operand : arg)),
    );

/** `value, search, result, …[, otherwise]`. */
const searching: TypeRule = ([value, ...rest]) => {
  if (!value || rest.length < 2) return undefined;
  const all = rest.length % 2 === 0 ? [...rest, nullLiteral()] : rest;
  const isSearch = (i: number) => i % 2 === 0 && i < all.length - 1;
  const results = takesAlike(2, Infinity, same)(all.filter((_, i) => !isSearch(i)));
  if (!results || all.some((search, i) => isSearch(i) && !commonType([value, search])))
    return undefined;
  return {
    args: [value, ...all.map((arg, i) => (isSearch(i) ? arg : results.args[i >> 1]!))],
    type: results.type,
  };
};

function decoding({ args: [value, ...rest], type }: Call): Expression {
  if (rest.length === 1)
    return { kind: 'call', name: 'decode bytes', args: [value!, ...rest], type };
  const branches = Array.from({ length: rest.length >> 1 }, (_, i) => {
    const { args } = takesAlike(2, 2, same)([value!, rest[i * 2]!])!;
    const when: Expression = { kind: 'call', name: '<=>', args, type: 'boolean' };
    return { when, then: rest[i * 2 + 1]! };
  });
  return { kind: 'case', branches, otherwise: rest.at(-1)!, type };
}

export const BYTES: FunctionEntry[] = [
  {
    name: 'hex',
    signature: 'hex(integer, text or bytes)',
    help: 'In hexadecimal.',
    types: oneOf(
      whenFirstIs(isNumeric, takes(['integer'], 'text')),
      takes(['binary'], 'text'),
      takes(['text'], 'text'),
    ),
    local: (call) =>
      call.args[0]!.type === 'binary'
        ? rowwise(encodeHex)(call)
        : rowwise((value: Integer | string) =>
            (typeof value === 'string'
              ? Buffer.from(value).toString('hex')
              : BigInt.asUintN(64, BigInt(value)).toString(16)
            ).toUpperCase(),
          )(call),
    examples: [
      ['hex(255)', 'FF'],
      ['hex(-1)', 'FFFFFFFFFFFFFFFF'],
      ["hex('é')", 'C3A9'],
    ],
  },
  {
    name: 'unhex',
    signature: 'unhex(text)',
    help: 'The bytes that hexadecimal digits stand for; NULL if they are none.',
    types: takes(['text'], 'binary'),
    local: rowwise((text: string) => decodeHex(text) ?? null),
    examples: [
      ["string(unhex('4869'))", 'Hi'],
      ["hex(unhex('123'))", '0123'],
      ["unhex('g')", null],
    ],
  },
  {
    name: 'base64',
    signature: 'base64(bytes)',
    help: 'In Base64, in lines of 76 characters.',
    types: takes(['binary'], 'text'),
    local: rowwise(encodeBase64),
    examples: [
      ["base64('Hi')", 'SGk='],
      ["length(base64(repeat('a', 60)))", 82],
    ],
  },
  {
    name: 'unbase64',
    signature: 'unbase64(text)',
    help: 'The bytes that Base64 stands for. Other characters are skipped.',
    types: takes(['text'], 'binary'),
    local: rowwise((text: string) => decodeLooseBase64(text) ?? notIn(text, 'Base64')),
    fails: true,
    examples: [
      ["string(unbase64('SG k='))", 'Hi'],
      ["unbase64('a')", { error: 'not valid Base64' }],
    ],
  },
  {
    name: 'to_base32',
    signature: 'to_base32(bytes)',
    help: 'In Base32.',
    types: takes(['binary'], 'text'),
    local: rowwise(encodeBase32),
    examples: [["to_base32('Hi')", 'JBUQ====']],
  },
  {
    name: 'from_base32',
    signature: 'from_base32(text)',
    help: 'The bytes that Base32 stands for.',
    types: takes(['text'], 'binary'),
    local: rowwise((text: string) => decodeBase32(text) ?? notIn(text, 'Base32')),
    fails: true,
    examples: [["string(from_base32('JBUQ===='))", 'Hi']],
  },
  {
    name: 'to_binary',
    signature: 'to_binary(text[, format])',
    help: "The bytes that text stands for in 'hex', the default, in 'base64' or in 'utf-8'.",
    types: checking(1, formatNamed, toBinaryTypes),
    local: rowwise(
      (text: string, format: string) => formatNamed(format)(text) ?? notIn(text, format),
    ),
    fails: true,
    examples: [
      ["hex(to_binary('SGk=', 'base64'))", '4869'],
      ["to_binary('GG')", { error: 'not valid hex' }],
    ],
  },
  {
    name: 'try_to_binary',
    signature: 'try_to_binary(text[, format])',
    help: 'to_binary, but NULL in place of an error.',
    types: toBinaryTypes,
    local: rowwise(
      (text: string, format: string) => FORMATS.get(format.toLowerCase())?.(text) ?? null,
    ),
    examples: [["try_to_binary('a!', 'base64')", null]],
  },
  {
    name: 'encode',
    signature: 'encode(text, charset)',
    help: 'The bytes of text in UTF-8, UTF-16, UTF-16BE, UTF-16LE, UTF-32, ISO-8859-1 or US-ASCII.',
    types: checking(1, charset, takes(['text', 'text'], 'binary')),
    local: rowwise(
      (text: string, name: string) =>
        charset(name).encode(text) ?? fail(`The text ${quote(text)} cannot be written in ${name}.`),
    ),
    fails: true,
    examples: [
      ["hex(encode('é', 'ISO-8859-1'))", 'E9'],
      ["hex(encode('é😀', 'utf-16'))", 'FEFF00E9D83DDE00'],
      ["encode('é', 'us-ascii')", { error: 'cannot be written' }],
    ],
  },
  {
    name: 'decode',
    signature: 'decode(value, search, result, …[, otherwise])',
    help: 'The result after the first search that equals the value, where NULL equals NULL. With two arguments, see below.',
    types: oneOf(checking(1, charset, takes(['binary', 'text'], 'text')), searching),
    rewrite: decoding,
    examples: [
      ["decode(2, 1, 'one', 2, 'two', 'many')", 'two'],
      ["decode(NULL, 1, 'one', NULL, 'none')", 'none'],
      ["decode(3, 1, 'one')", null],
    ],
  },
  {
    name: 'decode bytes',
    signature: 'decode(bytes, charset)',
    help: 'The reverse of encode.',
    types: () => undefined,
    local: rowwise(
      (binary: string, name: string) =>
        charset(name).decode(binary) ??
        fail(`The bytes ${quote(encodeHex(binary))} are not valid ${name}.`),
    ),
    fails: true,
    spark: (args) => `decode(${args.join(', ')})`,
    examples: [
      ["decode(X'E9', 'ISO-8859-1')", 'é'],
      ["decode(encode('é😀', 'utf-32'), 'utf-32')", 'é😀'],
      ["decode(X'80', 'utf-8')", { error: 'not valid utf-8' }],
    ],
  },
  {
    name: 'is_valid_utf8',
    signature: 'is_valid_utf8(bytes)',
    help: 'Whether the bytes are text in UTF-8.',
    types: utf8Types('boolean'),
    local: rowwise((binary: string) => decodeUtf8(binary) !== undefined),
    examples: [
      ["is_valid_utf8(X'61C2')", false],
      ["is_valid_utf8('é')", true],
    ],
  },
  {
    name: 'make_valid_utf8',
    signature: 'make_valid_utf8(bytes)',
    help: 'As text, with U+FFFD for what is not UTF-8.',
    types: utf8Types('text'),
    local: rowwise((binary: string) => bytesOf(binary).toString()),
    examples: [["ascii(make_valid_utf8(X'80'))", 0xfffd]],
  },
  {
    name: 'validate_utf8',
    signature: 'validate_utf8(bytes)',
    help: 'As text, or an error if they are not UTF-8.',
    types: utf8Types('text'),
    local: rowwise(
      (binary: string) =>
        decodeUtf8(binary) ?? fail(`The bytes ${quote(encodeHex(binary))} are not valid UTF-8.`),
    ),
    fails: true,
    examples: [
      ["validate_utf8(X'61')", 'a'],
      ["validate_utf8(X'80')", { error: 'not valid UTF-8' }],
    ],
  },
  {
    name: 'try_validate_utf8',
    signature: 'try_validate_utf8(bytes)',
    help: 'validate_utf8, but NULL in place of an error.',
    types: utf8Types('text'),
    local: rowwise((binary: string) => decodeUtf8(binary) ?? null),
    examples: [["try_validate_utf8(X'80')", null]],
  },
];
