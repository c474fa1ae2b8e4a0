// A job's statements: any number that define views, and then one that gives rows.
import { parseColumnNames, parseTableName } from './from.ts';
import { atQuery, parseQuery, queryOf } from './query.ts';
import { selectAll } from './select.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { Definition, QuerySyntax, Script } from '../syntax.ts';
import { spanOf, TokenStream } from './token-stream.ts';

const EXPLAIN_MODES = ['EXTENDED', 'FORMATTED', 'COST', 'CODEGEN', 'LOGICAL'];

function parseWholeTable(tokens: TokenStream): QuerySyntax {
  const name = parseTableName(tokens);
  return queryOf(selectAll({ kind: 'table', name }, name.span));
}

function skipComment(tokens: TokenStream): void {
  if (tokens.peek(1).kind === 'string' && tokens.accept('COMMENT')) tokens.next();
}

function parseCreate(tokens: TokenStream): Definition {
  const first = tokens.next();
  const replaces = tokens.accept('OR', 'REPLACE');
  const isTemporary = tokens.accept('TEMP') || tokens.accept('TEMPORARY');
  if (!tokens.accept('VIEW') || !isTemporary) {
    const what = tokens.peek(-1).key === 'VIEW' ? 'VIEW' : tokens.next().key;
    const advice = 'A job stores only its result. Use CREATE TEMP VIEW to name a step.';
    refuseFeature(`CREATE ${what}`, tokens.spanFrom(first), advice);
  }
  const keeps = tokens.accept('IF', 'NOT', 'EXISTS');
  const name = parseTableName(tokens);
  const columns = tokens.at('(') ? parseColumnNames(tokens) : undefined;
  skipComment(tokens);
  if (tokens.at('USING')) {
    refuseFeature(
      'A view of a file',
      spanOf(tokens.peek()),
      'Give the file to the job as a table.',
    );
  }
  tokens.expect('AS');
  const ifExists = replaces ? 'replace' : keeps ? 'keep' : 'refuse';
  return { kind: 'view', name, columns, ifExists, query: parseQuery(tokens) };
}

function parseCache(tokens: TokenStream): Definition {
  tokens.accept('LAZY');
  tokens.expect('TABLE');
  const name = parseTableName(tokens);
  if (tokens.accept('OPTIONS')) for (let left = tokens.closing(); left >= 0; left--) tokens.next();
  if (!tokens.accept('AS') && !atQuery(tokens, 0)) {
    return { kind: 'cache', query: queryOf(selectAll({ kind: 'table', name }, name.span)) };
  }
  return { kind: 'view', name, ifExists: 'refuse', query: parseQuery(tokens) };
}

function parseDefinition(tokens: TokenStream): Definition | undefined {
  if (tokens.at('CREATE')) return parseCreate(tokens);
  if (tokens.accept('CACHE')) return parseCache(tokens);
  if (tokens.accept('UNCACHE', 'TABLE')) return { kind: 'cache', query: parseWholeTable(tokens) };
  if (!tokens.accept('DROP', 'VIEW')) return undefined;
  const mayBeMissing = tokens.accept('IF', 'EXISTS');
  return { kind: 'drop', name: parseTableName(tokens), mayBeMissing };
}

function parseLast(tokens: TokenStream): Omit<Script, 'definitions'> {
  if (tokens.accept('EXPLAIN')) {
    if (EXPLAIN_MODES.includes(tokens.peek().key)) tokens.next();
    return { gives: 'plan', query: parseQuery(tokens) };
  }
  if (!tokens.accept('DESCRIBE') && !tokens.accept('DESC')) {
    return { gives: 'rows', query: parseQuery(tokens) };
  }
  tokens.accept('TABLE');
  const isQuery = tokens.accept('QUERY') || atQuery(tokens, 0);
  return { gives: 'columns', query: isQuery ? parseQuery(tokens) : parseWholeTable(tokens) };
}

/** Whether another statement follows. */
function parseEnd(tokens: TokenStream): boolean {
  if (tokens.peek().kind !== 'end' && !tokens.at(';')) tokens.fail('the end of the query');
  while (tokens.accept(';'));
  return tokens.peek().kind !== 'end';
}

/** Parses `source` from `offset` on. Spans count from the start of `source`. */
export function parseSql(source: string, offset = 0): Script {
  const tokens = new TokenStream(source, offset);
  const definitions: Definition[] = [];
  for (let next = parseDefinition(tokens); next; next = parseDefinition(tokens)) {
    tokens.countSource();
    definitions.push(next);
    parseEnd(tokens);
  }
  if (tokens.peek().kind === 'end') {
    const last = definitions.findLast((definition) => definition.kind === 'view');
    const example = `SELECT * FROM ${last?.name.text ?? 'input'}`;
    refuse(`The job has no query. Try ${example}.`, spanOf(tokens.peek()));
  }
  const last = parseLast(tokens);
  if (!parseEnd(tokens)) return { definitions, ...last };
  const advice = 'A job has one result. Name the steps before it with CREATE TEMP VIEW or WITH.';
  refuseFeature('A statement after the query', spanOf(tokens.peek()), advice);
}
