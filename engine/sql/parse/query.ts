// The parser: recursive descent from a query down, over the tokens of lexer.ts. It knows no table or
// type, and gives every piece of syntax its span in the source.
import { parseExpression } from './expression.ts';
import { parseColumnNames } from './from.ts';
import { parseSelect } from './select.ts';
import { parseOrderBy } from './window.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { QueryBody, QuerySyntax } from '../syntax.ts';
import { MAX_NESTING, spanOf, TokenStream } from './token-stream.ts';
import { STATEMENTS } from '../unsupported.ts';

const AFTER_A_QUERY = [')', 'UNION', 'INTERSECT', 'EXCEPT', 'ORDER', 'LIMIT'];

/** Whether a query starts `ahead` tokens on: `(SELECT 1) UNION …` does, `(SELECT 1) + 1` not. */
export function atQuery(tokens: TokenStream, ahead: number): boolean {
  let opened = 0;
  while (tokens.peek(ahead + opened).key === '(') if (++opened > MAX_NESTING) return false;
  const [first, second] = [tokens.peek(ahead + opened), tokens.peek(ahead + opened + 1)];
  // A column may be called `values`.
  const values = second.key === '(' || second.kind === 'number' || second.kind === 'string';
  if (first.key === 'VALUES' ? !values : first.key !== 'SELECT' && first.key !== 'WITH')
    return false;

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

export function parseValues(tokens: TokenStream): QueryBody {
  const first = tokens.next();
  const rows = tokens.list(
    () =>
      tokens.at('(')
        ? tokens.parenthesized(() => tokens.list(() => parseExpression(tokens)))
        : [parseExpression(tokens)],
    Infinity,
  );
  return { kind: 'values', rows, span: tokens.spanFrom(first) };
}

function parseOperand(tokens: TokenStream): QueryBody {
  const first = tokens.peek();
  const statement = STATEMENTS.get(first.key);
  if (statement) refuseFeature(statement[0], spanOf(first), statement[1]);
  if (tokens.at('VALUES')) return parseValues(tokens);
  if (!tokens.at('(')) return parseSelect(tokens);
  const query = tokens.parenthesized(() => parseQuery(tokens));
  return { kind: 'nested', query, span: tokens.spanFrom(first) };
}

function parseUnion(tokens: TokenStream): QueryBody {
  const inputs = [parseOperand(tokens)];
  let distinctInputs = 0;
  while (tokens.accept('UNION')) {
    if (!tokens.accept('ALL')) {
      tokens.accept('DISTINCT');
      distinctInputs = inputs.length + 1;
    }
    inputs.push(parseOperand(tokens));
  }
  if (inputs.length === 1) return inputs[0]!;
  return { kind: 'union', inputs, distinctInputs, span: tokens.spanFrom(inputs[0]!.span) };
}

function parseWith(tokens: TokenStream): QuerySyntax['with'] {
  if (!tokens.accept('WITH')) return [];
  if (tokens.at('RECURSIVE') && tokens.peek(1).key !== 'AS') {
    refuseFeature('WITH RECURSIVE', spanOf(tokens.peek()));
  }
  return tokens.list(() => {
    tokens.countSource();
    const name = tokens.name('a name');
    const columns = tokens.at('(') && !atQuery(tokens, 1) ? parseColumnNames(tokens) : undefined;
    tokens.accept('AS');
    return { name, columns, query: tokens.parenthesized(() => parseQuery(tokens)) };
  });
}

export function parseQuery(tokens: TokenStream): QuerySyntax {
  const first = tokens.peek();
  return {
    with: parseWith(tokens),
    body: parseUnion(tokens),
    orderBy: parseOrderBy(tokens),
    limit: tokens.accept('LIMIT') && !tokens.accept('ALL') ? parseExpression(tokens) : undefined,
    offset: tokens.accept('OFFSET') ? parseExpression(tokens) : undefined,
    span: tokens.spanFrom(first),
  };
}

/** Parses the one query in `source` from `offset` on. Spans count from the start of `source`. */
export function parseSql(source: string, offset = 0): QuerySyntax {
  const tokens = new TokenStream(source, offset);
  if (tokens.peek().kind === 'end') {
    refuse('The job has no query. Try SELECT * FROM input.', spanOf(tokens.peek()));
  }
  const query = parseQuery(tokens);
  let ended = false;
  while (tokens.accept(';')) ended = true;
  if (tokens.peek().kind === 'end') return query;
  if (!ended) tokens.fail('the end of the query');
  refuseFeature(
    'A second statement',
    spanOf(tokens.peek()),
    'Use WITH to name the steps of one query.',
  );
}
