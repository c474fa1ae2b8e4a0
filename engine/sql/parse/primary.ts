import { parseCall } from './call.ts';
import { parseExpression } from './expression.ts';
import { atInterval, parseInterval } from './interval.ts';
import { parseExists } from './quantified.ts';
import { atQuery, parseQuery } from './query.ts';
import { atStar, parseStar } from './star.ts';
import { parseType } from './type.ts';
import type { Term, TermOf } from '../syntax.ts';
import { parseNumberLiteral, parseText, parseTypedLiteral } from './literal.ts';
import { atLambda, parseLambda, parseStruct, parseStructField } from './nested.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

function parseParenthesized(tokens: TokenStream): Term {
  const first = tokens.peek();
  if (atQuery(tokens, 1)) {
    const query = tokens.parenthesized(() => parseQuery(tokens));
    return { kind: 'subquery', query, span: tokens.spanFrom(first) };
  }
  const fields = tokens.parenthesized(() => tokens.list(() => parseStructField(tokens)));
  const span = tokens.spanFrom(first);
  const [only] = fields;
  return fields.length === 1 && !only!.alias
    ? { ...only!.term, span }
    : { kind: 'struct', fields, span };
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
    return { operand, type: parseType(tokens) };
  });
  return { kind: 'cast', ...inside, safe: first.key === 'TRY_CAST', span: tokens.spanFrom(first) };
}

function parseColumn(tokens: TokenStream): Term {
  const first = tokens.name('a column');
  if (tokens.at('.', '*') || !tokens.accept('.'))
    return { kind: 'column', name: first, span: first.span };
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
  if (atLambda(tokens)) return parseLambda(tokens);
  if (tokens.at('(')) return parseParenthesized(tokens);
  if (tokens.accept('NULL')) return { kind: 'literal', type: 'void', value: null, span };
  if (tokens.accept('TRUE') || tokens.accept('FALSE')) {
    return { kind: 'literal', type: 'boolean', value: token.key === 'TRUE', span };
  }
  if (tokens.at('CASE')) return tokens.nested(() => parseCase(tokens));
  if (tokens.at('CAST', '(') || tokens.at('TRY_CAST', '(')) return parseCast(tokens);
  if (tokens.at('EXISTS', '(') && atQuery(tokens, 2)) return parseExists(tokens);
  if (atStar(tokens)) return parseStar(tokens);
  if (atInterval(tokens)) return parseInterval(tokens);
  if (tokens.at('STRUCT', '(')) return parseStruct(tokens);
  const typed = parseTypedLiteral(tokens);
  if (typed) return typed;
  if (!tokens.atName()) tokens.fail('an expression');
  return following.key === '(' ? parseCall(tokens) : parseColumn(tokens);
}
