// GROUP BY. ROLLUP and CUBE are spelt out as grouping sets here, and several items multiply:
// `GROUP BY a, ROLLUP(b, c)` has the sets (a, b, c), (a, b) and (a).
import { parseExpression } from './expression.ts';
import { atQuery } from './query.ts';
import { refuse } from '../refusal.ts';
import type { GroupBy, Term } from '../syntax.ts';
import { spanOf, type TokenStream } from './token-stream.ts';

type Sets = Term[][];

const MOST_SETS = 4096;

function requireFew(count: number, tokens: TokenStream): void {
  if (count <= MOST_SETS) return;
  const message = `GROUP BY has more than ${MOST_SETS} grouping sets. List the ones that you need with GROUPING SETS.`;
  refuse(message, spanOf(tokens.peek(-1)));
}

/** One expression, or any number of them in brackets. */
export function parseTermGroup(tokens: TokenStream, followers = [',', ')']): Term[] {
  const isList = tokens.at('(') && !atQuery(tokens, 1);
  if (!isList || !followers.includes(tokens.peek(tokens.closing() + 1).key)) {
    return [parseExpression(tokens)];
  }
  if (tokens.accept('(', ')')) return [];
  return tokens.parenthesized(() => tokens.list(() => parseExpression(tokens)));
}

function rollup(groups: Sets): Sets {
  return [...groups.map((_, i) => groups.slice(0, groups.length - i).flat()), []];
}

function cube(groups: Sets, tokens: TokenStream): Sets {
  requireFew(2 ** groups.length, tokens);
  return groups.reduce<Sets>(
    (sets, group) => sets.flatMap((set) => [[...set, ...group], set]),
    [[]],
  );
}

/** ROLLUP, CUBE or GROUPING SETS, if one is next. */
function parseSets(tokens: TokenStream): Sets | undefined {
  const listOf = <Item>(parse: () => Item) => tokens.parenthesized(() => tokens.list(parse));
  if (tokens.accept('GROUPING', 'SETS')) {
    return listOf(() => parseSets(tokens) ?? [parseTermGroup(tokens)]).flat();
  }
  if (!tokens.at('ROLLUP', '(') && !tokens.at('CUBE', '(')) return undefined;
  const expand = tokens.next().key === 'CUBE' ? cube : rollup;
  return expand(
    listOf(() => parseTermGroup(tokens)),
    tokens,
  );
}

function groupingBy(sets: Sets, stated: Term[]): GroupBy {
  const keys = [...new Set([...stated, ...sets.flat()])];
  return { keys, sets: sets.map((set) => set.map((term) => keys.indexOf(term))) };
}

export function parseGroupBy(tokens: TokenStream): GroupBy | undefined {
  if (!tokens.accept('GROUP')) return undefined;
  tokens.expect('BY');
  const items = tokens.list(() =>
    tokens.accept('(', ')') ? [[]] : (parseSets(tokens) ?? parseExpression(tokens)),
  );
  const keys = items.flat(2);
  if (items.some((item) => Array.isArray(item))) {
    const multiply = (sets: Sets, item: Sets | Term) => {
      const more = Array.isArray(item) ? item : [[item]];
      requireFew(sets.length * more.length, tokens);
      return sets.flatMap((set) => more.map((other) => [...set, ...other]));
    };
    return groupingBy(items.reduce(multiply, [[]]), keys);
  }
  const singly = keys.map((key) => [key]);
  if (tokens.accept('WITH', 'ROLLUP')) return groupingBy(rollup(singly), keys);
  if (tokens.accept('WITH', 'CUBE')) return groupingBy(cube(singly, tokens), keys);
  return tokens.at('GROUPING', 'SETS') ? groupingBy(parseSets(tokens)!, keys) : { keys };
}
