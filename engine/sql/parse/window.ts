import { parseExpression, parseValue } from './expression.ts';
import type { FrameBound, OrderingSyntax, WindowSyntax } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';

export function parseOrdering(tokens: TokenStream): OrderingSyntax {
  const term = parseExpression(tokens);
  const descending = !tokens.accept('ASC') && tokens.accept('DESC');
  if (!tokens.accept('NULLS')) return { term, descending, nullsFirst: !descending };
  const nullsFirst = tokens.accept('FIRST');
  if (!nullsFirst && !tokens.accept('LAST')) tokens.fail('FIRST or LAST');
  return { term, descending, nullsFirst };
}

export function parseOrderBy(tokens: TokenStream): OrderingSyntax[] {
  if (!tokens.accept('ORDER')) return [];
  tokens.expect('BY');
  return tokens.list(() => parseOrdering(tokens));
}

function parseBound(tokens: TokenStream, unbounded: 'PRECEDING' | 'FOLLOWING'): FrameBound {
  if (tokens.accept('CURRENT', 'ROW')) return 'current';
  if (tokens.accept('UNBOUNDED')) {
    tokens.expect(unbounded);
    return 'unbounded';
  }
  const rows = parseValue(tokens);
  if (tokens.accept('PRECEDING')) return { rows, sign: -1 };
  if (tokens.accept('FOLLOWING')) return { rows, sign: 1 };
  tokens.fail('PRECEDING or FOLLOWING');
}

function parseFrame(tokens: TokenStream): WindowSyntax['frame'] {
  const first = tokens.peek();
  if (!tokens.accept('ROWS') && !tokens.accept('RANGE')) return undefined;
  const between = tokens.accept('BETWEEN');
  const start = parseBound(tokens, 'PRECEDING');
  if (between) tokens.expect('AND');
  const end = between ? parseBound(tokens, 'FOLLOWING') : 'current';
  const unit = first.key === 'ROWS' ? 'rows' : 'range';
  return { unit, start, end, span: tokens.spanFrom(first) };
}

function parseKeys(tokens: TokenStream): Pick<WindowSyntax, 'partitionBy' | 'orderBy'> {
  const parseList = () => tokens.list(() => parseExpression(tokens));
  if (tokens.accept('CLUSTER', 'BY')) return { partitionBy: parseList(), orderBy: [] };
  const partitioned = tokens.accept('PARTITION') || tokens.accept('DISTRIBUTE');
  if (partitioned) tokens.expect('BY');
  const partitionBy = partitioned ? parseList() : [];
  const isSorted = tokens.accept('SORT', 'BY');
  return {
    partitionBy,
    orderBy: isSorted ? tokens.list(() => parseOrdering(tokens)) : parseOrderBy(tokens),
  };
}

/** What follows OVER. */
export function parseWindow(tokens: TokenStream): WindowSyntax {
  if (!tokens.at('(')) {
    if (!tokens.atName()) tokens.fail('(');
    return { named: tokens.name('a window'), partitionBy: [], orderBy: [] };
  }
  return tokens.parenthesized(() => {
    if (!tokens.atName() || ![')', 'ORDER', 'ROWS', 'RANGE'].includes(tokens.peek(1).key))
      return { ...parseKeys(tokens), frame: parseFrame(tokens) };
    const named = tokens.name('a window');
    return { named, partitionBy: [], orderBy: parseOrderBy(tokens), frame: parseFrame(tokens) };
  });
}
