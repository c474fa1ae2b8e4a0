// EXISTS, and ANY, SOME and ALL after a comparison or LIKE.
import { parseExpression } from './expression.ts';
import { atQuery, parseQuery } from './query.ts';
import type { Term } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';

const OPPOSITES = new Map([
  ['=', '<>'],
  ['<>', '='],
  ['<', '>='],
  ['<=', '>'],
  ['>', '<='],
  ['>=', '<'],
]);

const not = (term: Term): Term => ({
  kind: 'operator',
  name: 'not',
  args: [term],
  span: term.span,
});

export function parseExists(tokens: TokenStream): Term {
  const first = tokens.next();
  const query = tokens.parenthesized(() => parseQuery(tokens));
  return { kind: 'exists', query, span: tokens.spanFrom(first) };
}

export function atQuantifier(tokens: TokenStream): boolean {
  return ['ANY', 'SOME', 'ALL'].some((key) => tokens.at(key, '('));
}

/** What follows `operand comparison`, if it is a quantified subquery. `x > ALL` is `NOT x <= ANY`. */
export function parseQuantified(
  tokens: TokenStream,
  comparison: string,
  operand: Term,
): Term | undefined {
  if (!OPPOSITES.has(comparison) || !atQuantifier(tokens) || !atQuery(tokens, 2)) return undefined;
  const isAll = tokens.next().key === 'ALL';
  const query = tokens.parenthesized(() => parseQuery(tokens));
  const any = { kind: 'any-row', operand, query, span: tokens.spanFrom(operand.span) } as const;
  return isAll ? not({ ...any, comparison: OPPOSITES.get(comparison)! }) : { ...any, comparison };
}

/**
 * `LIKE ANY (a, b)`. In NOT LIKE ANY the NOT belongs to each pattern, so if it is `negated`, this gives
 * the opposite of the whole.
 */
export function parseQuantifiedPatterns(
  tokens: TokenStream,
  matcher: string,
  operand: Term,
  negated: boolean,
): Term {
  const isAll = tokens.next().key === 'ALL';
  const patterns = tokens.parenthesized(() => tokens.list(() => parseExpression(tokens)));
  const span = tokens.spanFrom(operand.span);
  const args = patterns.map((pattern): Term => {
    return { kind: 'operator', name: matcher, args: [operand, pattern], span: pattern.span };
  });
  return { kind: 'operator', name: isAll === negated ? 'or' : 'and', args, span };
}
