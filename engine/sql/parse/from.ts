import { parseCall } from './call.ts';
import { parseExpression } from './expression.ts';
import { atQuery, parseQuery, parseValues, queryOf } from './query.ts';
import { parseLateralView, parsePivot, parseSample, parseUnpivot } from './reshape.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { Name, FromItem, FromItemOf } from '../syntax.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

type JoinType = FromItemOf<'join'>['type'];

const JOINS: [JoinType, ...string[]][] = [
  ['semi', 'LEFT', 'SEMI'],
  ['anti', 'LEFT', 'ANTI'],
  ['semi', 'SEMI'],
  ['anti', 'ANTI'],
  ['left', 'LEFT'],
  ['right', 'RIGHT'],
  ['full', 'FULL'],
  ['cross', 'CROSS'],
  ['inner', 'INNER'],
];

export function parseColumnNames(tokens: TokenStream): Name[] {
  return tokens.parenthesized(() => tokens.list(() => tokens.name('a column')));
}

/** `input`, under the alias that follows if there is one. */
export function parseAliased(tokens: TokenStream, input: FromItem): FromItem {
  if (!tokens.accept('AS') && !tokens.atBareAlias()) return input;
  const name = tokens.name('a name');
  const columns = tokens.at('(') ? parseColumnNames(tokens) : undefined;
  return { kind: 'aliased', input, alias: { name, columns } };
}

export function parseTableName(tokens: TokenStream): Name {
  if (tokens.peek().kind === 'string') {
    const message = 'FROM takes the name of a table, not a file. A file given alone is `input`.';
    refuse(message, spanOf(tokens.peek()));
  }
  if (!tokens.atName()) tokens.fail('a table');
  const name = tokens.name('a table');
  if (!tokens.at('.')) return name;
  const advice = 'Name the table alone. A file given alone is `input`.';
  refuseFeature('A table name with a dot', name.span, advice);
}

function parseSource(tokens: TokenStream): FromItem {
  const lateral = tokens.accept('LATERAL');
  if (tokens.at('VALUES') && (atQuery(tokens, 0) || /^[-+]$/.test(tokens.peek(1).key))) {
    return { kind: 'query', query: queryOf(parseValues(tokens)), lateral };
  }
  if (tokens.at('(')) {
    if (!atQuery(tokens, 1)) return tokens.parenthesized(() => parseFrom(tokens));
    return { kind: 'query', query: tokens.parenthesized(() => parseQuery(tokens)), lateral };
  }
  if (tokens.atName() && tokens.peek(1).key === '(') {
    return { kind: 'function', call: parseCall(tokens) };
  }
  return { kind: 'table', name: parseTableName(tokens) };
}

function parseTable(tokens: TokenStream): FromItem {
  tokens.countSource();
  // Spark has TABLESAMPLE before the alias, and other dialects after it.
  return parseSample(tokens, parseAliased(tokens, parseSample(tokens, parseSource(tokens))));
}

function parseJoinType(tokens: TokenStream): JoinType | undefined {
  if (tokens.accept('JOIN')) return 'inner';
  const type = JOINS.find(([, ...keys]) => tokens.accept(...keys))?.[0];
  if (type === 'left' || type === 'right' || type === 'full') tokens.accept('OUTER');
  if (type) tokens.expect('JOIN');
  return type;
}

/** `left` with the next join or other step, if there is one. */
function parseStep(tokens: TokenStream, left: FromItem): FromItem | undefined {
  if (tokens.accept('LATERAL', 'VIEW')) return parseLateralView(tokens, left);
  if (tokens.at('PIVOT')) return parseAliased(tokens, parsePivot(tokens, left));
  if (tokens.at('UNPIVOT')) return parseAliased(tokens, parseUnpivot(tokens, left));
  const first = tokens.peek();
  const natural = tokens.accept('NATURAL');
  const type = !natural && tokens.accept(',') ? 'comma' : parseJoinType(tokens);
  if (!type) return natural ? tokens.fail('JOIN') : undefined;
  const span = tokens.spanFrom(first);
  const join = { kind: 'join', type, left, span, right: parseTable(tokens) } as const;
  if (natural) return { ...join, using: 'natural' };
  if (type === 'comma') return join;
  if (tokens.accept('ON')) return { ...join, on: parseExpression(tokens) };
  return tokens.accept('USING') ? { ...join, using: parseColumnNames(tokens) } : join;
}

/** As in Spark, the comma binds as tightly as JOIN: everything applies from left to right. */
export function parseFrom(tokens: TokenStream): FromItem {
  for (let source = parseTable(tokens); ;) {
    const next = parseStep(tokens, source);
    if (!next) return source;
    source = next;
  }
}
