import { tenTo } from '../../columns/decimals.ts';
import { narrowInteger } from '../../columns/values.ts';
import { readDecimal } from '../../expressions/decimals.ts';
import { fitsWidth } from '../../expressions/integers.ts';
import type { Span } from '../../model/errors.ts';
import { decimalOf, type WholeType } from '../../model/sql-type.ts';
import { MOST_DIGITS } from '../../model/type-text.ts';
import { refuse } from '../refusal.ts';
import type { Term } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';
import { parseType } from './type.ts';

/** A whole number takes the first of its suffix's types that holds it. */
const WHOLE_TYPES: Record<string, WholeType[]> = {
  '': ['int32', 'integer'],
  l: ['integer'],
  s: ['int16', 'integer'],
  y: ['int8', 'integer'],
};

function decimalLiteral(text: string, span: Span): Term | undefined {
  const read = readDecimal(text);
  if (!read || Math.abs(read.scale) > MOST_DIGITS) return undefined;
  const scale = Math.max(read.scale, 0);
  const digits = read.digits * tenTo(scale - read.scale);
  const precision = Math.max(String(digits).replace('-', '').length, scale);
  if (precision > MOST_DIGITS) return undefined;
  return { kind: 'literal', type: decimalOf(precision, scale), value: narrowInteger(digits), span };
}

/** An exponent makes a double, and a point a decimal; so does a number too long for the narrower types. */
export function parseNumberLiteral(text: string, span: Span): Term {
  const [, number, suffix] = /^(.*?)(bd|[dflsy]|)$/.exec(text.toLowerCase()) as unknown as [
    string,
    string,
    string,
  ];
  if (/^-?\d+$/.test(number)) {
    const value = narrowInteger(BigInt(number));
    const type = WHOLE_TYPES[suffix]?.find((width) => fitsWidth(value, width));
    if (type) return { kind: 'literal', type, value, span };
  }
  const isExact = suffix === 'bd' || (suffix === '' && !number.includes('e'));
  const decimal = isExact && decimalLiteral(number, span);
  if (decimal) return decimal;
  const value = suffix === 'f' ? Math.fround(Number(number)) : Number(number);
  if (!Number.isFinite(value)) refuse('This number is too large.', span);
  return { kind: 'literal', type: suffix === 'f' ? 'float32' : 'number', value, span };
}

export function parseText(tokens: TokenStream): Term & { value: string } {
  const first = tokens.peek();
  let value = '';
  while (tokens.peek().kind === 'string') value += tokens.next().text;
  return { kind: 'literal', type: 'text', value, span: tokens.spanFrom(first) };
}

/** `DATE '2024-03-27'`, `X'0A1B'` and the like. */
export function parseTypedLiteral(tokens: TokenStream): Term | undefined {
  const first = tokens.peek();
  if (tokens.peek(1).kind !== 'string' || !/^(X|DATE|TIME|TIMESTAMP(_[LN]TZ)?)$/.test(first.key))
    return undefined;
  if (!tokens.accept('X')) {
    const type = parseType(tokens);
    return {
      kind: 'cast',
      operand: parseText(tokens),
      type,
      safe: false,
      span: tokens.spanFrom(first),
    };
  }
  const hex = parseText(tokens).value;
  const span = tokens.spanFrom(first);
  if (!/^[\da-f]*$/i.test(hex))
    refuse("A binary literal has only hexadecimal digits, as X'0A1B' does.", span);
  const value = Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('latin1');
  return { kind: 'literal', type: 'binary', value, span };
}
