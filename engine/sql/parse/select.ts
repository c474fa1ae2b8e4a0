import { parseExpression } from './expression.ts';
import { parseColumnNames, parseFrom } from './from.ts';
import { parseWindow } from './window.ts';
import { refuseFeature } from '../refusal.ts';
import type { QueryBody, Select, SelectItem } from '../syntax.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

function parseItem(tokens: TokenStream): SelectItem {
  const first = tokens.peek();
  const qualified = tokens.peek(1).key === '.' && tokens.peek(2).key === '*';
  if (qualified || tokens.at('*')) {
    const table = qualified ? tokens.name('a table') : undefined;
    tokens.accept('.');
    tokens.expect('*');
    const except = tokens.accept('EXCEPT') ? parseColumnNames(tokens) : [];
    return { kind: 'star', table, except, span: tokens.spanFrom(first) };
  }
  const term = parseExpression(tokens);
  const alias = tokens.accept('AS') || tokens.atBareAlias() ? tokens.name('a name') : undefined;
  return { kind: 'term', term, alias };
}

function parseGroupBy(tokens: TokenStream): Select['groupBy'] {
  if (!tokens.accept('GROUP')) return undefined;
  tokens.expect('BY');

  return tokens.list(() =>
    tokens.at('GROUPING', 'SETS') ? tokens.fail('an expression') : parseExpression(tokens),
  );
}

function parseWindows(tokens: TokenStream): Select['windows'] {
  if (!tokens.accept('WINDOW')) return [];
  return tokens.list(() => {
    const name = tokens.name('a name');
    tokens.expect('AS');
    return { name, window: parseWindow(tokens) };
  });
}

function refuseOtherDialects(tokens: TokenStream): void {
  const span = spanOf(tokens.peek());
  if (tokens.at('TRANSFORM', '(')) refuseFeature('TRANSFORM', span, 'Write a script job.');
  if (tokens.at('ON', '(')) refuseFeature('DISTINCT ON', span, 'Use row_number() or max_by.');
  if (tokens.at('TOP') && tokens.peek(1).kind === 'number')
    refuseFeature('TOP', span, 'Use LIMIT.');
}

export function parseSelect(tokens: TokenStream): QueryBody {
  const first = tokens.peek();
  tokens.expect('SELECT');
  const distinct = !tokens.accept('ALL') && tokens.accept('DISTINCT');
  refuseOtherDialects(tokens);
  return {
    kind: 'select',
    distinct,
    items: tokens.list(() => parseItem(tokens)),
    from: tokens.accept('FROM') ? parseFrom(tokens) : undefined,
    where: tokens.accept('WHERE') ? parseExpression(tokens) : undefined,
    groupBy: parseGroupBy(tokens),
    having: tokens.accept('HAVING') ? parseExpression(tokens) : undefined,
    windows: parseWindows(tokens),
    span: tokens.spanFrom(first),
  };
}
