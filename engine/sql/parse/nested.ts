// Structs and lambdas.
import type { Term, TermOf } from '../syntax.ts';
import { parseExpression } from './expression.ts';
import type { TokenStream } from './token-stream.ts';

type StructField = TermOf<'struct'>['fields'][number];

export function parseStructField(tokens: TokenStream): StructField {
  const term = parseExpression(tokens);
  const isNamed =
    tokens.accept('AS') || (tokens.atBareAlias() && [',', ')'].includes(tokens.peek(1).key));
  return { term, alias: isNamed ? tokens.name('the name of a field') : undefined };
}

export function parseStruct(tokens: TokenStream): Term {
  const first = tokens.next();
  const fields = tokens.parenthesized(() =>
    tokens.at(')') ? [] : tokens.list(() => parseStructField(tokens)),
  );
  return { kind: 'struct', fields, span: tokens.spanFrom(first) };
}

/** `x -> …` or `(x, y) -> …`. */
export function atLambda(tokens: TokenStream): boolean {
  if (!tokens.at('(')) return tokens.peek(1).key === '->';
  let ahead = 2;
  while (ahead < 8 && tokens.peek(ahead).key === ',') ahead += 2;
  return tokens.peek(ahead).key === ')' && tokens.peek(ahead + 1).key === '->';
}

export function parseLambda(tokens: TokenStream): Term {
  const first = tokens.peek();
  const name = () => tokens.name('a variable');
  const names = tokens.at('(') ? tokens.parenthesized(() => tokens.list(name)) : [name()];
  tokens.expect('->');
  const result = tokens.nested(() => parseExpression(tokens));
  return { kind: 'lambda', names, result, span: tokens.spanFrom(first) };
}
