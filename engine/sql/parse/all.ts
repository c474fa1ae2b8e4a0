import type { TokenStream } from './token-stream.ts';

const PREFIXES = ['(', '-', '+', '~', '!'];
const COMPARISONS = ['IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP', 'BETWEEN'];
const FOLLOW_A_COLUMN = [...COMPARISONS, 'IS', 'AND', 'OR', 'DIV', 'AS', 'FROM'];
const FOLLOW_A_STAR = [')', ',', 'FROM', 'EXCEPT'];

/** A column may be called `all`. As in Spark, the word is a quantifier wherever an expression can follow it. */
export function acceptAll(tokens: TokenStream): boolean {
  if (!tokens.at('ALL')) return false;
  const [next, after] = [tokens.peek(1), tokens.peek(2)];
  let isQuantifier = next.kind !== 'end' && !FOLLOW_A_COLUMN.includes(next.key);
  if (next.key === '*') isQuantifier = FOLLOW_A_STAR.includes(after.key);
  else if (next.key === 'NOT') isQuantifier = !COMPARISONS.includes(after.key);
  else if (next.kind === 'symbol') isQuantifier = PREFIXES.includes(next.key);
  return isQuantifier && tokens.accept('ALL');
}
