import { valueText } from '../../expressions/casts/to-text.ts';
import type { Expression } from '../../expressions/tree.ts';
import { bindExpression } from './expression.ts';
import type { Place } from './context.ts';
import { bindGenerator, isGenerator, type Generator } from './generators.ts';
import { refuse } from '../refusal.ts';
import { sameName, type BoundRelation, type Scope, type ScopeColumn } from './scope.ts';
import { expandStar } from './star.ts';
import { termsIn } from './terms.ts';
import { isTimeWindow } from './time-window.ts';
import type { QuerySyntax, SelectItem, Term } from '../syntax.ts';

/** A column keeps its name, also through a cast. Anything else is named as it was written. */
export function defaultName(term: Term, source: string): string {
  if (term.kind === 'column' || term.kind === 'field') return term.name.text;
  if (term.kind === 'call' && isTimeWindow(term)) return term.name.text;
  if (term.kind === 'cast' && term.operand.kind === 'column') return term.operand.name.text;
  return source.slice(term.span.start, term.span.end).replaceAll('`', '').replace(/\s+/g, ' ');
}

/** What Spark calls a column without an alias, where that is plain. A query may refer to it so. */
export function sparkName(term: Term): string | undefined {
  if (term.kind === 'column') return term.name.text;
  if (term.kind === 'literal')
    return term.value === null ? 'NULL' : valueText(term.value, term.type);
  if (term.kind !== 'call' && term.kind !== 'operator') return undefined;
  const args = term.args.map(sparkName);
  if (args.includes(undefined)) return undefined;
  if (term.kind === 'operator' && term.name === 'negative') return `(- ${args[0]})`;
  if (term.kind === 'operator')
    return args.length === 2 ? `(${args.join(` ${term.name} `)})` : undefined;
  return `${term.name.text}(${term.distinct ? 'DISTINCT ' : ''}${term.star ? 1 : args.join(', ')})`;
}

/** A subquery's columns, which also answer to Spark's names for them. */
export function withSparkNames(relation: BoundRelation, { body }: QuerySyntax): BoundRelation {
  const { plan, scope } = relation;
  if (body.kind !== 'select' || body.items.length !== scope.length) return relation;
  const others = body.items.flatMap(({ term, aliases }, i): Scope => {
    const name = aliases.length === 0 ? sparkName(term) : undefined;
    const isNew = name !== undefined && !scope.some((column) => sameName(column.name, name));
    return isNew ? [{ ...scope[i]!, name, reach: 'by-name' }] : [];
  });
  return { plan, scope: [...scope, ...others] };
}

const generates = ({ term }: SelectItem) => term.kind === 'call' && isGenerator(term);

/** Trying such an item twice would double the work at each level of nesting. */
const hasSubquery = (item: SelectItem) =>
  (['subquery', 'exists', 'any-row'] as const).some((kind) => termsIn(kind, item).length > 0);

/** An item may use the aliases of those before it, and the columns of any generator. */
export function bindSelectList(items: SelectItem[], place: Place) {
  const aliases: ScopeColumn[] = [];
  const generators: Generator[] = [];
  const here = { ...place, aliases };
  const bound = new Map<SelectItem, Scope>();

  function columnsOf({ term, aliases: names }: SelectItem): Scope {
    if (term.kind === 'star') return expandStar(term, place);
    if (term.kind === 'call' && isGenerator(term)) {
      return generators[generators.push(bindGenerator(term, here, names)) - 1]!.columns;
    }
    const [alias, second] = names;
    if (second) refuse('This gives one column, so it takes one name.', second.span);
    const expression = bindExpression(term, here);
    if (alias) return [{ name: alias.text, expression }];
    const { context } = place;
    const name = context.nameOf?.(term, here) ?? defaultName(term, context.source);
    return [{ name, expression, sparkName: sparkName(term) }];
  }

  // An item that fails waits for the generators after it. Its error stands if they are of no help.
  for (let waiting = items; waiting.length > 0;) {
    const errors: unknown[] = [];
    const before = generators.length;
    for (const item of waiting) {
      try {
        bound.set(item, columnsOf(item));
        if (item.aliases.length > 0 || generates(item)) aliases.push(...bound.get(item)!);
      } catch (error) {
        if (!waiting.some(generates) || hasSubquery(item)) throw error;
        errors.push(error);
      }
    }
    if (errors.length > 0 && generators.length === before) throw errors[0];
    waiting = waiting.filter((item) => !bound.has(item));
  }
  return { outputs: items.flatMap((item) => bound.get(item)!), generators };
}

/** In GROUP BY and ORDER BY, an INT is a position in the select list. */
export function byPosition(term: Term, outputs: readonly ScopeColumn[]): Expression | undefined {
  if (term.kind !== 'literal' || term.type !== 'int32') return undefined;
  const position = Number(term.value);
  const message = `There is no result column ${position}. They go from 1 to ${outputs.length}.`;
  return outputs[position - 1]?.expression ?? refuse(message, term.span);
}
