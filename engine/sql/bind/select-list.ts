import { valueText } from '../../expressions/casts/to-text.ts';
import type { Expression } from '../../expressions/tree.ts';
import { isWhole } from '../../model/sql-type.ts';
import { bindExpression } from './expression.ts';
import type { Place } from './context.ts';
import { bindGenerator, isGenerator, type Generator } from './generators.ts';
import { refuse } from '../refusal.ts';
import type { Scope, ScopeColumn } from './scope.ts';
import { expandStar } from './star.ts';
import { isTimeWindow } from './time-window.ts';
import type { SelectItem, Term } from '../syntax.ts';

/** A column keeps its name, also through a cast. Anything else is named as it was written. */
export function defaultName(term: Term, source: string): string {
  if (term.kind === 'column' || term.kind === 'field') return term.name.text;
  if (term.kind === 'call' && isTimeWindow(term)) return term.name.text;
  if (term.kind === 'cast' && term.operand.kind === 'column') return term.operand.name.text;
  return source.slice(term.span.start, term.span.end).replaceAll('`', '').replace(/\s+/g, ' ');
}

/** What Spark calls a column without an alias, where that is plain. A query may refer to it so. */
function sparkName(term: Term): string | undefined {
  if (term.kind === 'column') return term.name.text;
  if (term.kind === 'literal')
    return term.value === null ? 'NULL' : valueText(term.value, term.type);
  if (term.kind !== 'call' && term.kind !== 'operator') return undefined;
  const args = term.args.map(sparkName);
  if (args.includes(undefined)) return undefined;
  if (term.kind === 'operator')
    return args.length === 2 ? `(${args.join(` ${term.name} `)})` : undefined;
  return `${term.name.text}(${term.distinct ? 'DISTINCT ' : ''}${term.star ? 1 : args.join(', ')})`;
}

/** An item may use the aliases of those before it. */
export function bindSelectList(items: SelectItem[], place: Place) {
  const aliases: ScopeColumn[] = [];
  const generators: Generator[] = [];
  const here = { ...place, aliases };

  function bindItem({ term, aliases: names }: SelectItem): Scope {
    if (term.kind === 'star') return expandStar(term, place);
    if (term.kind === 'call' && isGenerator(term)) {
      return generators[generators.push(bindGenerator(term, here, names)) - 1]!.columns;
    }
    const [alias, second] = names;
    if (second) refuse('This gives one column, so it takes one name.', second.span);
    const expression = bindExpression(term, here);
    if (alias) return [{ name: alias.text, expression }];
    return [
      { name: defaultName(term, place.context.source), expression, sparkName: sparkName(term) },
    ];
  }

  const outputs = items.flatMap((item) => {
    const columns = bindItem(item);
    if (item.aliases.length > 0) aliases.push(...columns);
    return columns;
  });
  return { outputs, generators };
}

/** In GROUP BY and ORDER BY, a whole number is a position in the select list. */
export function byPosition(term: Term, outputs: readonly ScopeColumn[]): Expression | undefined {
  if (term.kind !== 'literal' || !isWhole(term.type)) return undefined;
  const position = Number(term.value);
  const message = `There is no result column ${position}. They go from 1 to ${outputs.length}.`;
  return outputs[position - 1]?.expression ?? refuse(message, term.span);
}
