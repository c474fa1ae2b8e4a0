import type { ScalarType } from '../../model/data-type.ts';
import { arrayOf, isScalar, type SqlType } from '../../model/sql-type.ts';
import { suggest } from '../near-miss.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { TokenStream } from './token-stream.ts';

const SPELLINGS: Record<ScalarType, string[]> = {
  text: ['STRING', 'TEXT', 'VARCHAR', 'CHAR'],
  integer: ['BIGINT', 'INT', 'INTEGER', 'LONG', 'SMALLINT', 'SHORT', 'TINYINT', 'BYTE'],
  number: ['DOUBLE', 'NUMBER', 'FLOAT', 'REAL', 'DECIMAL', 'DEC', 'NUMERIC'],
  boolean: ['BOOLEAN'],
  date: ['DATE'],
  timestamp: ['TIMESTAMP', 'TIMESTAMP_NTZ'],
};
const DECIMALS = ['DECIMAL', 'DEC', 'NUMERIC'];
const UNSUPPORTED = ['BINARY', 'MAP', 'STRUCT', 'INTERVAL', 'VARIANT', 'TIME', 'TIMESTAMP_LTZ'];

function parseSize(tokens: TokenStream): number {
  if (!/^\d+$/.test(tokens.peek().text)) tokens.fail('a whole number');
  return Number(tokens.next().text);
}

/** A DECIMAL is a number that is rounded to `scale` places. */
export function parseType(tokens: TokenStream): { type: SqlType; scale?: number } {
  const { text, span } = tokens.name('a type');
  const word = text.toUpperCase();
  if (word === 'ARRAY') {
    tokens.expect('<');
    const item = tokens.at('ARRAY') ? undefined : parseType(tokens).type;
    if (item === undefined || !isScalar(item)) refuseFeature('An array of arrays', span);
    tokens.expect('>');
    return { type: arrayOf(item) };
  }
  if (UNSUPPORTED.includes(word)) refuseFeature(`The type ${word}`, span);

  const entries = Object.entries(SPELLINGS) as [ScalarType, string[]][];
  const type = entries.find(([, spellings]) => spellings.includes(word))?.[0];
  if (type === undefined) {
    const known = entries.flatMap(([, spellings]) => spellings);
    refuse(`There is no type ${text}. ${suggest(text, known, 'types')}`, span);
  }
  const sizes = tokens.at('(')
    ? tokens.parenthesized(() => tokens.list(() => parseSize(tokens)))
    : [];
  return DECIMALS.includes(word) ? { type, scale: sizes[1] ?? 0 } : { type };
}
