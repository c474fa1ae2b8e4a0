// `*` in the select list, and among the arguments of a function.
import { refuse } from '../refusal.ts';
import type { Term, TermOf } from '../syntax.ts';
import type { Place } from './context.ts';
import { columnsIn, findColumn, refuseColumn, refuseTable, type Scope } from './scope.ts';

function columnsUnder({ path }: TermOf<'star'>, place: Place): Scope {
  const [table] = path;
  for (let at: Place | undefined = place; at; at = table && at.context.outer) {
    const columns = columnsIn(at.scope, table).filter((column) => column.reach !== 'by-name');
    if (columns.length > 0) return columns;
  }
  return table ? refuseTable(place.scope, table) : [];
}

export function expandStar(star: TermOf<'star'>, place: Place): Scope {
  const columns = columnsUnder(star, place);
  const excepted = star.except.map((path) => {
    const [name, table] = [path.at(-1)!, path.at(-2) ?? star.path[0]];
    return findColumn(columns, name, table) ?? refuseColumn(columns, name, table);
  });
  const kept = columns.filter((column) => !excepted.includes(column));
  if (kept.length === 0) refuse('* stands for no columns here.', star.span);
  return kept.map(({ name, expression }) => {
    const reference = { ...expression };
    place.context.spans.set(reference, star.span);
    return { name, expression: reference };
  });
}

/** A call or an operator with the columns in place of each star, unless it is `count(*)`. */
export function withStarsExpanded<Use extends TermOf<'call' | 'operator'>>(
  use: Use,
  place: Place,
): Use {
  const { span } = use;
  const isLone = use.kind === 'call' && use.star && use.name.text !== 'count';
  const args: Term[] = isLone ? [{ kind: 'star', path: [], except: [], span }] : use.args;
  if (!args.some((arg) => arg.kind === 'star')) return use;
  const expanded = args.flatMap((arg): Term[] =>
    arg.kind !== 'star'
      ? [arg]
      : expandStar(arg, place).map(({ name, expression }) => {
          return { kind: 'column', name: { text: name, span }, resolved: expression, span };
        }),
  );
  return { ...use, args: expanded, star: false };
}
