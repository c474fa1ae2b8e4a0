import { atQuery } from './query.ts';
import type { Name, Term } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';

/** At `*`, `t.*` or `t.s.*`. */
export function atStar(tokens: TokenStream): boolean {
  let ahead = 0;
  while (tokens.peek(ahead + 1).key === '.' && tokens.peek(ahead).key !== '*') {
    if (!['word', 'quoted-name'].includes(tokens.peek(ahead).kind)) return false;
    ahead += 2;
  }
  return tokens.peek(ahead).key === '*';
}

export function parsePath(tokens: TokenStream, what: string): Name[] {
  const path = [tokens.name(what)];
  while (tokens.accept('.')) path.push(tokens.name(what));
  return path;
}

export function parseStar(tokens: TokenStream): Term {
  const first = tokens.peek();
  const path: Name[] = [];
  while (!tokens.accept('*')) {
    path.push(tokens.name('a table'));
    tokens.expect('.');
  }
  const excepts = tokens.at('EXCEPT', '(') && !atQuery(tokens, 2) && tokens.accept('EXCEPT');
  const except = excepts
    ? tokens.parenthesized(() => tokens.list(() => parsePath(tokens, 'a column')))
    : [];
  return { kind: 'star', path, except, span: tokens.spanFrom(first) };
}
