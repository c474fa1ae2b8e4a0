// The parser: recursive descent from statements.ts down, over the tokens of lexer.ts. It knows no
// table or type, and gives every piece of syntax its span in the source.
import { parseExpression } from './expression.ts';
import { parseAliased, parseColumnNames, parseTableName } from './from.ts';
import { parseNumber } from './reshape.ts';
import { parseSelect, parseWindows, selectAll } from './select.ts';
import { parseOrdering, parseOrderBy } from './window.ts';
import { refuseFeature } from '../refusal.ts';
import type {
  FromItem,
  OrderingSyntax,
  QueryBody,
  QuerySyntax,
  Term,
  WithQuery,
} from '../syntax.ts';
import { MAX_NESTING, spanOf, type TokenStream } from './token-stream.ts';
import { STATEMENTS } from '../unsupported.ts';

const AFTER_A_QUERY = [')', 'UNION', 'INTERSECT', 'EXCEPT', 'MINUS', 'ORDER', 'LIMIT', 'OFFSET'];
const AFTER_A_COLUMN = [
  ')',
  ',',
  '.',
  'AS',
  'FROM',
  'IS',
  'IN',
  'AND',
  'OR',
  'NOT',
  'BETWEEN',
  'LIKE',
];

/** Spark's default for `spark.sql.cteRecursionLevelLimit`. */
const MOST_LEVELS = 100;

/** A column may be called `values` or `table`. */
function startsQuery(tokens: TokenStream, ahead: number): boolean {
  const [first, second] = [tokens.peek(ahead), tokens.peek(ahead + 1)];
  if (first.key !== 'VALUES' && first.key !== 'TABLE') {
    return ['SELECT', 'WITH', 'FROM'].includes(first.key);
  }
  if (second.kind === 'symbol') return first.key === 'VALUES' && second.key === '(';
  return second.kind !== 'end' && !AFTER_A_COLUMN.includes(second.key);
}

/** Whether a query starts `ahead` tokens on: `(SELECT 1) UNION …` does, `(SELECT 1) + 1` not. */
export function atQuery(tokens: TokenStream, ahead: number): boolean {
  let opened = 0;
  while (tokens.peek(ahead + opened).key === '(') if (++opened > MAX_NESTING) return false;
  if (!startsQuery(tokens, ahead + opened)) return false;

  for (let at = ahead + opened, depth = opened; opened > 0; at++) {
    const { kind, key } = tokens.peek(at);
    if (kind === 'end') break;
    depth += key === '(' ? 1 : key === ')' ? -1 : 0;
    if (depth === opened - 1) {
      if (!AFTER_A_QUERY.includes(tokens.peek(at + 1).key)) return false;
      opened--;
    }
  }
  return true;
}

export function queryOf(body: QueryBody): QuerySyntax {
  return { with: [], body, orderBy: [], span: body.span };
}

/** A row is one value, or a struct of them, which is what several values in brackets are. */
function parseRow(tokens: TokenStream): Term[] {
  const term = parseExpression(tokens);
  return term.kind === 'struct' ? term.fields.map((field) => field.term) : [term];
}

export function parseValues(tokens: TokenStream): QueryBody {
  const first = tokens.next();
  const rows = tokens.list(() => parseRow(tokens), Infinity);
  return { kind: 'values', rows, span: tokens.spanFrom(first) };
}

function parseOperand(tokens: TokenStream): QueryBody {
  const first = tokens.peek();
  const statement = STATEMENTS.get(first.key);
  if (statement) refuseFeature(statement[0], spanOf(first), statement[1]);
  if (tokens.accept('TABLE')) {
    return selectAll({ kind: 'table', name: parseTableName(tokens) }, tokens.spanFrom(first));
  }
  if (tokens.at('VALUES')) {
    const values = parseValues(tokens);
    const table: FromItem = { kind: 'query', query: queryOf(values), lateral: false };
    const from = parseAliased(tokens, table);
    return from === table ? values : selectAll(from, tokens.spanFrom(first));
  }
  if (!tokens.at('(')) return parseSelect(tokens);
  const query = tokens.parenthesized(() => parseQuery(tokens));
  return { kind: 'nested', query, span: tokens.spanFrom(first) };
}

const parseAll = (tokens: TokenStream) => !tokens.accept('DISTINCT') && tokens.accept('ALL');

function parseSecond(
  tokens: TokenStream,
  kind: 'intersect' | 'except',
  left: QueryBody,
): QueryBody {
  tokens.countSource();
  const all = parseAll(tokens);
  const right = kind === 'except' ? parseIntersection(tokens) : parseOperand(tokens);
  return { kind, all, inputs: [left, right], span: tokens.spanFrom(left.span) };
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
function parseIntersection(tokens: TokenStream): QueryBody {
  let body = parseOperand(tokens);
  while (tokens.accept('INTERSECT')) body = parseSecond(tokens, 'intersect', body);
  return body;
}

function parseUnion(tokens: TokenStream, first: QueryBody): QueryBody {
  const inputs = [first];
  let distinctInputs = 0;
  while (tokens.accept('UNION')) {
    if (!parseAll(tokens)) distinctInputs = inputs.length + 1;
    inputs.push(parseIntersection(tokens));
  }
  if (inputs.length === 1) return first;
  return { kind: 'union', inputs, distinctInputs, span: tokens.spanFrom(first.span) };
}

function parseBody(tokens: TokenStream): QueryBody {
  let body = parseUnion(tokens, parseIntersection(tokens));
  while (tokens.accept('EXCEPT') || tokens.accept('MINUS')) {
    body = parseUnion(tokens, parseSecond(tokens, 'except', body));
  }
  return body;
}

function parseWith(tokens: TokenStream): WithQuery[] {
  if (!tokens.accept('WITH')) return [];
  const recursive = !['AS', '('].includes(tokens.peek(1).key) && tokens.accept('RECURSIVE');
  return tokens.list(() => {
    tokens.countSource();
    const name = tokens.name('a name');
    const columns = tokens.at('(') && !atQuery(tokens, 1) ? parseColumnNames(tokens) : undefined;
    const levels = tokens.accept('MAX', 'RECURSION', 'LEVEL') ? parseNumber(tokens) : MOST_LEVELS;
    tokens.accept('AS');
    const query = tokens.parenthesized(() => parseQuery(tokens));
    return { name, columns, query, mostLevels: recursive ? Math.trunc(levels) : undefined };
  });
}

/**
 * CLUSTER BY, DISTRIBUTE BY and SORT BY only promise that equal keys are together and that each
 * partition is in order. One order over all rows keeps both promises, whatever the partitions are.
 */
function parseOrder(tokens: TokenStream): OrderingSyntax[] {
  if (tokens.at('ORDER')) return parseOrderBy(tokens);
  return ['CLUSTER', 'DISTRIBUTE', 'SORT'].flatMap((word) =>
    tokens.accept(word, 'BY') ? tokens.list(() => parseOrdering(tokens)) : [],
  );
}

export function parseQuery(tokens: TokenStream): QuerySyntax {
  const first = tokens.peek();
  const query = { with: parseWith(tokens), body: parseBody(tokens), orderBy: parseOrder(tokens) };
  if (query.body.kind === 'select') query.body.windows.push(...parseWindows(tokens));
  return {
    ...query,
    limit: tokens.accept('LIMIT') && !tokens.accept('ALL') ? parseExpression(tokens) : undefined,
    offset: tokens.accept('OFFSET') ? parseExpression(tokens) : undefined,
    span: tokens.spanFrom(first),
  };
}
