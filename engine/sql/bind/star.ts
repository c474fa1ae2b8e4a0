// `*` in the select list, and among the arguments of a function.
import { fieldCall, structCall } from '../../expressions/functions/structs.ts';
import type { Expression } from '../../expressions/tree.ts';
import { isStruct, typeWord } from '../../model/sql-type.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { Name, Term, TermOf } from '../syntax.ts';
import type { Place } from './context.ts';
import {
  columnsIn,
  findColumn,
  refuseColumn,
  refuseTable,
  type Scope,
  type ScopeColumn,
} from './scope.ts';

function fieldsOf(owner: Expression, { text, span }: Name): Scope {
  const { type } = owner;
  if (!isStruct(type)) refuse(`${quoted(text)} has no fields, as it is ${typeWord(type)}.`, span);
  return type.fields.map(({ name }, i) => ({ name, expression: fieldCall(owner, i) }));
}

/** The column that a path starts with, perhaps after its table, and the names of the fields after that. */
function startOf(scope: Scope, path: Name[]): [ScopeColumn, Name, Name[]] | undefined {
  const [first, second] = path as [Name, Name?];
  const qualified = second && findColumn(scope, second, first);
  if (qualified) return [qualified, second, path.slice(2)];
  const bare = findColumn(scope, first);
  return bare && [bare, first, path.slice(1)];
}

function columnsUnder({ path }: TermOf<'star'>, place: Place): Scope {
  const [first] = path;
  const listed = (scope: Scope) => columnsIn(scope, first).filter((c) => c.reach !== 'by-name');
  if (!first) return listed(place.scope);
  for (let at: Place | undefined = place; at; at = at.context.outer) {
    if (path.length === 1 && listed(at.scope).length > 0) return listed(at.scope);
    const [column, name, rest] = startOf(at.scope, path) ?? [];
    if (!column) continue;
    return rest!.reduce(
      (fields, next) => {
        const field = findColumn(fields, next) ?? refuseColumn(fields, next);
        return fieldsOf(field.expression, next);
      },
      fieldsOf(column.expression, name!),
    );
  }
  refuseTable(place.scope, first);
}

/** A path that goes on past a column takes that field out of it. */
function without(columns: Scope, paths: Name[][]): Scope {
  const starts = paths.map((path) => startOf(columns, path) ?? refuseColumn(columns, path[0]!));
  return columns.flatMap((column) => {
    const own = starts.filter(([start]) => start === column);
    if (own.length === 0) return [column];
    if (own.some(([, , rest]) => rest.length === 0)) return [];
    const fields = without(
      fieldsOf(column.expression, own[0]![1]),
      own.map(([, , rest]) => rest),
    );
    const kept = structCall(
      fields.map((f) => f.name),
      fields.map((f) => f.expression),
    );
    return [{ ...column, expression: kept }];
  });
}

export function expandStar(star: TermOf<'star'>, place: Place): Scope {
  // With its table, a side's own copy of a USING column is a column like any other.
  const columns = columnsUnder(star, place).map((column) => ({ ...column, reach: undefined }));
  const kept = without(columns, star.except);
  // A subquery may have no columns, where only its rows count.
  if (kept.length === 0 && !place.context.outer) refuse('* stands for no columns here.', star.span);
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
