import { narrowInteger } from '../../columns/values.ts';
import type { Span } from '../../model/errors.ts';
import { parseCall } from './call.ts';
import { parseExpression } from './expression.ts';
import { atInterval, parseInterval } from './interval.ts';
import { parseExists } from './quantified.ts';
import { atQuery, parseQuery } from './query.ts';
import { atStar, parseStar } from './star.ts';
import { parseType } from './type.ts';
import { refuse } from '../refusal.ts';
import type { Term, TermOf } from '../syntax.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

/** Whole numbers that fit 64 bits are integers. There is no DECIMAL, so the rest are doubles. */
export function parseNumberLiteral(text: string, span: Span): Term {
  const digits = /^(-?\d{1,19})[lsy]?$/i.exec(text)?.[1];
  if (digits !== undefined && BigInt.asIntN(64, BigInt(digits)) === BigInt(digits)) {
    return { kind: 'literal', type: 'integer', value: narrowInteger(BigInt(digits)), span };
  }
  const value = parseFloat(text);
  if (!Number.isFinite(value)) refuse('This number is too large.', span);
  return { kind: 'literal', type: 'number', value, span };
}

function parseText(tokens: TokenStream): Term {
  const first = tokens.peek();
  let value = '';
  while (tokens.peek().kind === 'string') value += tokens.next().text;
  return { kind: 'literal', type: 'text', value, span: tokens.spanFrom(first) };
}

function parseParenthesized(tokens: TokenStream): Term {
  const first = tokens.peek();
  if (atQuery(tokens, 1)) {
    const query = tokens.parenthesized(() => parseQuery(tokens));
    return { kind: 'subquery', query, span: tokens.spanFrom(first) };
  }
  const terms = tokens.parenthesized(() => tokens.list(() => parseExpression(tokens)));
  const span = tokens.spanFrom(first);
  if (terms.length > 1) return { kind: 'call', name: { text: 'struct', span }, args: terms, span };
  return { ...terms[0]!, span };
}

function parseCase(tokens: TokenStream): Term {
  const first = tokens.next();
  const operand = tokens.at('WHEN') ? undefined : parseExpression(tokens);
  const branches: TermOf<'case'>['branches'] = [];
  do {
    tokens.expect('WHEN');
    const when = parseExpression(tokens);
    tokens.expect('THEN');
    branches.push({ when, then: parseExpression(tokens) });
  } while (tokens.at('WHEN'));
  const otherwise = tokens.accept('ELSE') ? parseExpression(tokens) : undefined;
  tokens.expect('END');
  return { kind: 'case', operand, branches, otherwise, span: tokens.spanFrom(first) };
}

function parseCast(tokens: TokenStream): Term {
  const first = tokens.next();
  const inside = tokens.parenthesized(() => {
    const operand = parseExpression(tokens);
    tokens.expect('AS');
    return { operand, ...parseType(tokens) };
  });
  return { kind: 'cast', ...inside, safe: first.key === 'TRY_CAST', span: tokens.spanFrom(first) };
}

function parseColumn(tokens: TokenStream): Term {
  const first = tokens.name('a column');
  if (!tokens.accept('.')) return { kind: 'column', name: first, span: first.span };
  const name = tokens.name('a column');
  return { kind: 'column', table: first, name, span: tokens.spanFrom(first.span) };
}

export function parsePrimary(tokens: TokenStream): Term {
  const token = tokens.peek();
  const following = tokens.peek(1);
  const span = spanOf(token);
  if (token.kind === 'number') return parseNumberLiteral(tokens.next().text, span);
  if (token.kind === 'string') return parseText(tokens);
  if (token.kind === 'parameter') return { kind: 'parameter', name: tokens.next().text, span };
  if (tokens.at('(')) return parseParenthesized(tokens);
  if (tokens.accept('NULL')) return { kind: 'literal', type: 'text', value: null, span };
  if (tokens.accept('TRUE') || tokens.accept('FALSE')) {
    return { kind: 'literal', type: 'boolean', value: token.key === 'TRUE', span };
  }
  if (tokens.at('CASE')) return tokens.nested(() => parseCase(tokens));
  if (tokens.at('CAST', '(') || tokens.at('TRY_CAST', '(')) return parseCast(tokens);
  if (tokens.at('EXISTS', '(') && atQuery(tokens, 2)) return parseExists(tokens);
  if (atStar(tokens)) return parseStar(tokens);
  if (atInterval(tokens)) return parseInterval(tokens);
  if (/^(DATE|TIMESTAMP|TIMESTAMP_NTZ)$/.test(token.key) && following.kind === 'string') {
    const { type } = parseType(tokens);
    const operand = parseText(tokens);
    return { kind: 'cast', operand, type, safe: false, span: tokens.spanFrom(span) };
  }
  if (!tokens.atName()) tokens.fail('an expression');
  return following.key === '(' ? parseCall(tokens) : parseColumn(tokens);
}
