// What may follow a table and give other rows of it: PIVOT, UNPIVOT, TABLESAMPLE and LATERAL VIEW.
import { parseCall } from './call.ts';
import { parseExpression } from './expression.ts';
import { parseColumnNames } from './from.ts';
import { parseTermGroup } from './group-by.ts';
import { parsePrimary } from './primary.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { FromItem, FromItemOf, Labelled, SelectItem } from '../syntax.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

/** `IN (a, (b, c) AS name, …)`, where each item has `width` expressions. */
function parseLabelled(tokens: TokenStream, width: number): Labelled[] {
  tokens.expect('IN');
  const parseTerms = () =>
    width > 1
      ? tokens.parenthesized(() => tokens.list(() => parseExpression(tokens)))
      : [parseExpression(tokens)];
  return tokens.parenthesized(() =>
    tokens.list(() => {
      const first = tokens.peek();
      const terms = parseTerms();
      if (terms.length !== width) {
        refuse(`This item has ${terms.length} parts, but needs ${width}.`, tokens.spanFrom(first));
      }
      const isNamed = tokens.accept('AS') || tokens.atBareAlias();
      return { terms, label: isNamed ? tokens.name('a name') : undefined };
    }),
  );
}

function parseAggregate(tokens: TokenStream): SelectItem {
  const term = parseExpression(tokens);
  const isNamed = tokens.accept('AS') || (!tokens.at('FOR') && tokens.atBareAlias());
  return { term, aliases: isNamed ? [tokens.name('a name')] : [] };
}

export function parsePivot(tokens: TokenStream, input: FromItem): FromItem {
  const span = spanOf(tokens.next());
  return tokens.parenthesized(() => {
    const aggregates = tokens.list(() => parseAggregate(tokens));
    tokens.expect('FOR');
    const columns = tokens.at('(') ? parseTermGroup(tokens, ['IN']) : [parsePrimary(tokens)];
    const values = parseLabelled(tokens, columns.length);
    return { kind: 'pivot', input, aggregates, columns, values, span };
  });
}

export function parseUnpivot(tokens: TokenStream, input: FromItem): FromItem {
  tokens.next();
  const keepsNulls = !tokens.accept('EXCLUDE', 'NULLS') && tokens.accept('INCLUDE', 'NULLS');
  return tokens.parenthesized(() => {
    const valueNames = tokens.at('(') ? parseColumnNames(tokens) : [tokens.name('a name')];
    tokens.expect('FOR');
    const labelName = tokens.name('a name');
    const sources = parseLabelled(tokens, valueNames.length);
    return { kind: 'unpivot', input, keepsNulls, valueNames, labelName, sources };
  });
}

export function parseNumber(tokens: TokenStream): number {
  const value = Number(tokens.peek().text);
  if (tokens.peek().kind !== 'number' || !Number.isFinite(value)) tokens.fail('a number');
  tokens.next();
  return value;
}

function parseSampleSize(tokens: TokenStream): FromItemOf<'sample'>['size'] {
  const first = tokens.peek();
  const share = (fraction: number) =>
    fraction <= 1
      ? { fraction }
      : refuse('A sample is from 0 to 100 percent of the rows.', tokens.spanFrom(first));
  if (tokens.accept('BUCKET')) {
    const buckets = parseNumber(tokens);
    tokens.expect('OUT', 'OF');
    const size = share(buckets / parseNumber(tokens));
    if (tokens.at('ON')) refuseFeature('BUCKET … ON', spanOf(tokens.peek()), 'Leave out ON.');
    return size;
  }
  if (tokens.peek(1).key === 'PERCENT') {
    const percent = parseNumber(tokens);
    tokens.next();
    return share(percent / 100);
  }
  const rows = parseExpression(tokens);
  if (!tokens.accept('ROWS')) tokens.fail('PERCENT or ROWS');
  return { rows };
}

export function parseSample(tokens: TokenStream, input: FromItem): FromItem {
  if (!tokens.accept('TABLESAMPLE')) return input;
  const size = tokens.parenthesized(() => parseSampleSize(tokens));
  const seed = tokens.accept('REPEATABLE') ? tokens.parenthesized(() => parseNumber(tokens)) : 0;
  return { kind: 'sample', input, size, seed: Math.trunc(seed) };
}

/** What follows `LATERAL VIEW`. */
export function parseLateralView(tokens: TokenStream, input: FromItem): FromItem {
  tokens.countSource();
  const outer = tokens.accept('OUTER');
  const call = parseCall(tokens);
  const table = tokens.atBareAlias() ? tokens.name('a name') : undefined;
  const isNamed = tokens.accept('AS') || tokens.atBareAlias();
  const columns = isNamed ? tokens.list(() => tokens.name('a name')) : [];
  return { kind: 'lateral-view', input, call, outer, table, columns };
}
