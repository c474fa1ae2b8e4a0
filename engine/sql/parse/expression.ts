import type { Span } from '../../model/errors.ts';
import { parseNumberLiteral } from './literal.ts';
import { parsePrimary } from './primary.ts';
import { atQuery, parseQuery } from './query.ts';
import { atQuantifier, parseQuantified, parseQuantifiedPatterns } from './quantified.ts';
import { parseType } from './type.ts';
import type { Term } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';

/** Infix operators by token: how tightly each binds, and its name in the function table. */
const INFIX = new Map<string, readonly [number, string]>([
  ...['=', '<>', '<', '<=', '>', '>=', '<=>'].map((key) => [key, [1, key]] as const),
  ['==', [1, '=']],
  ['!=', [1, '<>']],
  ...['|', '^', '&'].map((key, i) => [key, [2 + i, key]] as const),
  ...['<<', '>>', '>>>'].map((key) => [key, [5, key]] as const),
  ['+', [6, '+']],
  ['-', [6, '-']],
  ['||', [6, 'concat']],
  ...['*', '/', '%', 'DIV'].map((key) => [key, [7, key.toLowerCase()]] as const),
]);

const MATCHERS = new Map([
  ['LIKE', 'like'],
  ['ILIKE', 'ilike'],
  ['RLIKE', 'rlike'],
  ['REGEXP', 'rlike'],
]);

function operator(tokens: TokenStream, first: Span, name: string, ...args: Term[]): Term {
  return { kind: 'operator', name, args, span: tokens.spanFrom(first) };
}

export function parseExpression(tokens: TokenStream): Term {
  return parseRun(tokens, 'or', () => parseRun(tokens, 'and', () => parseNegation(tokens)));
}

function parseRun(tokens: TokenStream, name: 'and' | 'or', parseTerm: () => Term): Term {
  const args = [parseTerm()];
  while (tokens.accept(name.toUpperCase())) args.push(parseTerm());
  if (args.length === 1) return args[0]!;
  return { kind: 'operator', name, args, span: tokens.spanFrom(args[0]!.span) };
}

function parseNegation(tokens: TokenStream): Term {
  const first = tokens.peek();
  if (tokens.accept('NOT') || tokens.accept('!')) {
    const operand = tokens.nested(() => parseNegation(tokens));
    return operator(tokens, first, 'not', operand);
  }
  const operand = parseValue(tokens);
  if (tokens.accept('IS')) return parseIs(tokens, operand);
  const negated = tokens.accept('NOT');
  const predicate = parsePredicate(tokens, operand, negated);
  if (!negated) return predicate ?? operand;
  return operator(tokens, first, 'not', predicate ?? tokens.fail('IN, BETWEEN, LIKE or RLIKE'));
}

function parseIs(tokens: TokenStream, operand: Term): Term {
  const negated = tokens.accept('NOT');
  if (tokens.accept('NULL') || tokens.accept('UNKNOWN')) {
    return operator(tokens, operand.span, negated ? 'isnotnull' : 'isnull', operand);
  }
  const distinct = tokens.accept('DISTINCT', 'FROM');
  if (!distinct && !tokens.at('TRUE') && !tokens.at('FALSE')) {
    tokens.fail('NULL, TRUE, FALSE or DISTINCT FROM');
  }
  const other = distinct ? parseValue(tokens) : parsePrimary(tokens);
  const same = operator(tokens, operand.span, '<=>', operand, other);
  return negated === distinct ? same : operator(tokens, operand.span, 'not', same);
}

function parsePredicate(tokens: TokenStream, operand: Term, negated: boolean): Term | undefined {
  const make = (name: string, ...args: Term[]) => operator(tokens, operand.span, name, ...args);
  if (tokens.accept('BETWEEN')) {
    const low = parseValue(tokens);
    tokens.expect('AND');
    const high = parseValue(tokens);
    return make('and', make('>=', operand, low), make('<=', operand, high));
  }
  if (tokens.accept('IN')) {
    if (atQuery(tokens, 1)) {
      const query = tokens.parenthesized(() => parseQuery(tokens));
      const span = tokens.spanFrom(operand.span);
      return { kind: 'any-row', operand, comparison: '=', query, span };
    }
    const items =
      tokens.peek().kind === 'parameter'
        ? [parsePrimary(tokens)]
        : tokens.parenthesized(() => tokens.list(() => parseExpression(tokens), Infinity));
    const span = tokens.spanFrom(operand.span);
    return { kind: 'operator', name: 'in', args: [operand, ...items], span };
  }
  const matcher = MATCHERS.get(tokens.peek().key);
  if (matcher === undefined) return undefined;
  tokens.next();
  if (atQuantifier(tokens)) return parseQuantifiedPatterns(tokens, matcher, operand, negated);
  const pattern = parseValue(tokens);
  if (!tokens.accept('ESCAPE')) return make(matcher, operand, pattern);
  return make(matcher, operand, pattern, parsePrimary(tokens));
}

/** An expression without AND, OR, NOT or a predicate such as IN. */
export function parseValue(tokens: TokenStream, least = 1): Term {
  let left = parseUnary(tokens);
  for (;;) {
    const [binding, name] = INFIX.get(tokens.peek().key) ?? [0, ''];
    if (binding < least) return left;
    tokens.next();
    left =
      parseQuantified(tokens, name, left) ??
      operator(tokens, left.span, name, left, parseValue(tokens, binding + 1));
  }
}

function parseUnary(tokens: TokenStream): Term {
  const first = tokens.peek();
  if (tokens.accept('+') || tokens.accept('~')) {
    const operand = tokens.nested(() => parseUnary(tokens));
    return operator(tokens, first, first.key === '+' ? 'positive' : '~', operand);
  }
  if (!tokens.accept('-')) return parsePostfix(tokens, parsePrimary(tokens));
  if (tokens.peek().kind === 'number') {
    return parsePostfix(
      tokens,
      parseNumberLiteral(`-${tokens.next().text}`, tokens.spanFrom(first)),
    );
  }
  const operand = tokens.nested(() => parseUnary(tokens));
  return operator(tokens, first, 'negative', operand);
}

function parsePostfix(tokens: TokenStream, primary: Term): Term {
  for (let operand = primary; ;) {
    if (tokens.accept('::')) {
      const type = parseType(tokens);
      operand = {
        kind: 'cast',
        operand,
        type,
        safe: false,
        span: tokens.spanFrom(primary.span),
      };
    } else if (tokens.accept('[')) {
      const index = tokens.nested(() => parseExpression(tokens));
      tokens.expect(']');
      operand = operator(tokens, primary.span, 'get_item', operand, index);
    } else if (!tokens.at('.', '*') && tokens.accept('.')) {
      const name = tokens.name('a field');
      operand = { kind: 'field', owner: operand, name, span: tokens.spanFrom(primary.span) };
    } else {
      return operand;
    }
  }
}
