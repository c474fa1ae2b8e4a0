import type { Expression } from '../../expressions/tree.ts';
import { bindExplode } from './call.ts';
import { bindExpression } from './expression.ts';
import type { Place } from './context.ts';
import { refuse } from '../refusal.ts';
import { columnsIn, findColumn, refuseColumn, refuseTable, type ScopeColumn } from './scope.ts';
import type { SelectItem, Term } from '../syntax.ts';

function expandStar(star: Extract<SelectItem, { kind: 'star' }>, place: Place): ScopeColumn[] {
  const { scope, context } = place;
  const columns = columnsIn(scope, star.table).filter((column) => column.reach !== 'by-name');
  if (star.table && columns.length === 0) refuseTable(scope, star.table);
  const excepted = star.except.map(
    (name) => findColumn(columns, name, star.table) ?? refuseColumn(columns, name, star.table),
  );
  const kept = columns.filter((column) => !excepted.includes(column));
  if (kept.length === 0) refuse('* stands for no columns here.', star.span);
  return kept.map(({ name, expression }) => {
    const reference = { ...expression };
    context.spans.set(reference, star.span);
    return { name, expression: reference };
  });
}

/** A column keeps its name, also through a cast. Anything else is named as it was written. */
function defaultName(term: Term, source: string): string {
  if (term.kind === 'column') return term.name.text;
  if (term.kind === 'cast' && term.operand.kind === 'column') return term.operand.name.text;
  if (term.kind === 'call' && term.name.text === 'explode') return 'col';
  return source.slice(term.span.start, term.span.end).replaceAll('`', '').replace(/\s+/g, ' ');
}

/** An item may use the aliases of those before it. */
export function bindSelectList(items: SelectItem[], place: Place): ScopeColumn[] {
  const aliases: ScopeColumn[] = [];
  return items.flatMap((item) => {
    if (item.kind === 'star') return expandStar(item, place);
    const { term, alias } = item;
    const explodes = term.kind === 'call' && term.name.text === 'explode';
    const here = { ...place, aliases };
    const expression = explodes ? bindExplode(term, here) : bindExpression(term, here);
    const output = { name: alias?.text ?? defaultName(term, place.context.source), expression };
    if (alias && !explodes) aliases.push(output);
    return [output];
  });
}

/** In GROUP BY and ORDER BY, a whole number is a position in the select list. */
export function byPosition(term: Term, outputs: readonly ScopeColumn[]): Expression | undefined {
  if (term.kind !== 'literal' || term.type !== 'integer') return undefined;
  const position = Number(term.value);
  const message = `There is no result column ${position}. They go from 1 to ${outputs.length}.`;
  return outputs[position - 1]?.expression ?? refuse(message, term.span);
}
