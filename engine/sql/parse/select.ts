import { acceptAll } from './all.ts';
import { parseExpression } from './expression.ts';
import { parseColumnNames, parseFrom } from './from.ts';
import { parseGroupBy } from './group-by.ts';
import { parseWindow } from './window.ts';
import { refuseFeature } from '../refusal.ts';
import type { FromItem, Name, QueryBody, Select, SelectItem } from '../syntax.ts';
import type { Span } from '../../model/errors.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

function parseAliases(tokens: TokenStream): Name[] {
  // A word such as LEFT or ORDER is a name too, where the item plainly ends after it.
  const isLast = tokens.atName() && (tokens.peek(1).key === ',' || tokens.peek(1).key === 'FROM');
  const isBare = () =>
    tokens.atBareAlias() || (isLast && !/^(INTERSECT|EXCEPT|MINUS)$/.test(tokens.peek().key));
  if (!tokens.accept('AS')) return isBare() ? [tokens.name('a name')] : [];
  return tokens.at('(') ? parseColumnNames(tokens) : [tokens.name('a name')];
}

function parseItem(tokens: TokenStream): SelectItem {
  const term = parseExpression(tokens);
  return { term, aliases: term.kind === 'star' ? [] : parseAliases(tokens) };
}

export function parseWindows(tokens: TokenStream): Select['windows'] {
  if (!tokens.accept('WINDOW')) return [];
  return tokens.list(() => {
    const name = tokens.name('a name');
    tokens.expect('AS');
    return { name, window: parseWindow(tokens) };
  });
}

function refuseOtherDialects(tokens: TokenStream): void {
  const span = spanOf(tokens.peek());
  const piped = tokens.at('TRANSFORM', '(') && tokens.peek(tokens.closing(1) + 1).key;
  if (piped === 'USING' || piped === 'ROW') refuseFeature('TRANSFORM', span, 'Write a script job.');
  if (tokens.at('ON', '(')) refuseFeature('DISTINCT ON', span, 'Use QUALIFY with row_number().');
  if (tokens.at('TOP') && tokens.peek(1).kind === 'number')
    refuseFeature('TOP', span, 'Use LIMIT.');
}

/** Hints are comments that start with `+`. Those that only tune Spark's own planner are passed over. */
function broadcastHints(comments: string): string[] {
  const hints = Array.from(comments.matchAll(/--.*|\/\*(\+?)([^]*?)\*\//g), (m) => m[1] && m[2]);
  const lists = hints.join().matchAll(/\b(?:BROADCAST|BROADCASTJOIN|MAPJOIN)\s*\(([^)]*)\)/gi);
  return [...lists].flatMap(([, list]) => list!.split(',').map((t) => t.replace(/`/g, '').trim()));
}

/** `SELECT * FROM from`. */
export function selectAll(from: FromItem, span: Span): QueryBody & Select {
  const items: SelectItem[] = [{ term: { kind: 'star', path: [], except: [], span }, aliases: [] }];
  return { kind: 'select', distinct: false, broadcast: [], items, from, windows: [], span };
}

/** FROM may also come first, and then needs no SELECT. */
export function parseSelect(tokens: TokenStream): QueryBody {
  const first = tokens.peek();
  const leading = tokens.accept('FROM') ? parseFrom(tokens) : undefined;
  if (leading && !tokens.at('SELECT')) return selectAll(leading, tokens.spanFrom(first));
  tokens.expect('SELECT');
  const broadcast = broadcastHints(tokens.skipped());
  const distinct = !acceptAll(tokens) && tokens.accept('DISTINCT');
  refuseOtherDialects(tokens);
  const clause = (word: string) => (tokens.accept(word) ? parseExpression(tokens) : undefined);
  return {
    kind: 'select',
    distinct,
    broadcast,
    items: tokens.list(() => parseItem(tokens)),
    from: leading ?? (tokens.accept('FROM') ? parseFrom(tokens) : undefined),
    where: clause('WHERE'),
    groupBy: parseGroupBy(tokens),
    having: clause('HAVING'),
    windows: parseWindows(tokens),
    qualify: clause('QUALIFY'),
    span: tokens.spanFrom(first),
  };
}
