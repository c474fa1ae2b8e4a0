import type { SqlType } from '../../model/sql-type.ts';
import { TypeReader, typeSpellings } from '../../model/type-text.ts';
import { suggest } from '../near-miss.ts';
import type { TokenStream } from './token-stream.ts';

/** A type is read from the text, since tokens take the `:int>>` of a struct for other things. */
export function parseType(tokens: TokenStream): SqlType {
  if (tokens.peek().kind !== 'word') tokens.fail('a type');
  const known = () => typeSpellings().map((word) => word.toUpperCase());
  const reader = new TypeReader(tokens.source, tokens.peek().start, (word) =>
    suggest(word, known(), 'types'),
  );
  const type = reader.type();
  while (tokens.peek().kind !== 'end' && tokens.peek().end <= reader.at) tokens.next();
  return type;
}
