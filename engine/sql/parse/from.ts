import type { JoinSpec } from '../../plan/logical/logical.ts';
import { parseCall } from './call.ts';
import { parseExpression } from './expression.ts';
import { atQuery, parseQuery, parseValues } from './query.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { Alias, Name, FromItem } from '../syntax.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

const JOINS: [JoinSpec['type'], ...string[]][] = [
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

function parseAlias(tokens: TokenStream): Alias | undefined {
  if (!tokens.accept('AS') && !tokens.atBareAlias()) return undefined;
  const name = tokens.name('a name');
  return { name, columns: tokens.at('(') ? parseColumnNames(tokens) : undefined };
}

function parseTable(tokens: TokenStream): FromItem {
  tokens.countSource();
  if (atQuery(tokens, 0) && tokens.at('VALUES')) {
    const body = parseValues(tokens);
    const query = { with: [], body, orderBy: [], span: body.span };
    return { kind: 'query', query, alias: parseAlias(tokens) };
  }
  if (tokens.at('(')) {
    if (!atQuery(tokens, 1)) return tokens.parenthesized(() => parseFrom(tokens));
    const query = tokens.parenthesized(() => parseQuery(tokens));
    return { kind: 'query', query, alias: parseAlias(tokens) };
  }
  if (tokens.peek().kind === 'string') {
    const message = 'FROM takes the name of a table, not a file. A file given alone is `input`.';
    refuse(message, spanOf(tokens.peek()));
  }
  if (!tokens.atName() || tokens.at('LATERAL')) tokens.fail('a table');
  const name = tokens.name('a table');
  if (tokens.at('(')) refuseFeature(`The table function ${name.text}`, name.span);
  if (tokens.at('.')) {
    const advice = 'Name the table alone. A file given alone is `input`.';
    refuseFeature('A table name with a dot', name.span, advice);
  }
  return { kind: 'table', name, alias: parseAlias(tokens) };
}

function parseJoinType(tokens: TokenStream): JoinSpec['type'] | undefined {
  if (tokens.accept('JOIN')) return 'inner';
  const type = JOINS.find(([, ...keys]) => tokens.accept(...keys))?.[0];
  if (type === 'left' || type === 'right' || type === 'full') tokens.accept('OUTER');
  if (type) tokens.expect('JOIN');
  return type;
}

function parseJoins(tokens: TokenStream): FromItem {
  let left = parseTable(tokens);
  for (let type = parseJoinType(tokens); type; type = parseJoinType(tokens)) {
    const right = parseTable(tokens);
    const on = tokens.accept('ON') ? parseExpression(tokens) : undefined;
    const using = !on && tokens.accept('USING') ? parseColumnNames(tokens) : undefined;
    left = { kind: 'join', type, left, right, on, using };
  }
  return left;
}

function parseLateralView(tokens: TokenStream, input: FromItem): FromItem {
  tokens.countSource();
  if (tokens.at('OUTER')) refuseFeature('LATERAL VIEW OUTER', spanOf(tokens.peek()));
  const call = parseCall(tokens);
  const table = tokens.atBareAlias() ? tokens.name('a name') : undefined;
  const column = tokens.accept('AS') || tokens.atBareAlias() ? tokens.name('a name') : undefined;
  return { kind: 'explode', input, call, table, column };
}

export function parseFrom(tokens: TokenStream): FromItem {
  let source = parseJoins(tokens);
  while (tokens.accept(',')) {
    source = { kind: 'join', type: 'cross', left: source, right: parseJoins(tokens) };
  }
  while (tokens.accept('LATERAL', 'VIEW')) source = parseLateralView(tokens, source);
  return source;
}
