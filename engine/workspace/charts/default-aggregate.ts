import type { Aggregate, Chart } from '../../model/job.ts';

/** What is itself a mean, a share or an extreme, by its name or by the SQL that made it. */
const NOT_ADDITIVE: [Aggregate, name: RegExp, sql: RegExp][] = [
  [
    'avg',
    /^(avg|average|mean|median|stddev|variance|rate|ratio|share|percent|percentage|pct|per|%)$/,
    /\b(avg|mean|median|percentile\w*|stddev\w*|var\w*|corr)\s*\(|\)\s*\/\s*(count|sum|nullif)\b/i,
  ],
  ['min', /^(min|minimum|lowest)$/, /\bmin\s*\(/i],
  ['max', /^(max|maximum|highest)$/, /\bmax\s*\(/i],
];

/** The item of a select list that is given this name. */
function expressionOf(name: string, source: string): string {
  const aliases = [...source.matchAll(/(?:\bAS\s+|(?<=\))\s+(?!AS\b))(?:`([^`]+)`|(\w+))/gi)];
  const alias = aliases.findLast(([, quoted, plain]) => (quoted ?? plain) === name);
  if (!alias) return '';
  let start = alias.index;
  for (let depth = 0; start > 0; start--) {
    const character = source[start - 1];
    depth += character === ')' ? 1 : character === '(' ? -1 : 0;
    if (depth < 0 || (depth === 0 && character === ',')) break;
  }
  return source
    .slice(start, alias.index)
    .split(/\bSELECT\b/i)
    .at(-1)!;
}

/** Amounts add up in bars and average along a line. Means are never added up. */
export function defaultAggregate({ kind, y: [name] }: Chart, source: string): Aggregate {
  if (name === undefined) return 'sum';
  const words =
    name
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/[a-z]+|%/g) ?? [];
  const expression = expressionOf(name, source);
  const found = NOT_ADDITIVE.find(
    ([, named, sql]) => words.some((word) => named.test(word)) || sql.test(expression),
  );
  return found?.[0] ?? (kind === 'line' ? 'avg' : 'sum');
}
