// GROUP BY. With grouping sets, each row is repeated for each set, with NULL for the keys that are not
// in it, and the set's number is one more key:
//
//   GROUP BY ROLLUP(a, b)  =>  aggregate by CASE WHEN set IN (0, 1) THEN a END, CASE WHEN set = 0 THEN b END, set
//                                explode array(0, 1, 2) AS set
import { narrowInteger } from '../../columns/values.ts';
import { resolveCall } from '../../expressions/index.ts';
import { literal, sameExpression, type Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import { arrayOf, sameType } from '../../model/sql-type.ts';
import { newField, reference, referencesIn } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { choice } from '../../plan/logical/nodes.ts';
import { refuse } from '../refusal.ts';
import type { GroupBy, TermOf } from '../syntax.ts';
import { requireAllowed } from './column.ts';
import type { GroupingCall, Place } from './context.ts';
import { bindExpression } from './expression.ts';
import { columnsAdded, generate, type Generator } from './generators.ts';
import { withSortedMaps } from './map-order.ts';
import { isAll } from './order.ts';
import type { Scope } from './scope.ts';
import { byPosition } from './select-list.ts';
import { sizeOf } from './size-limits.ts';

export interface Grouping {
  /** No two are equivalent. */
  keys: Expression[];
  /** Each as positions in `keys`. */
  sets?: number[][];
}

/** Trying other orders costs the square of an expression's size. */
const LARGEST_REORDERED = 50;
const ASSOCIATIVE = ['+', '*', 'and', 'or'];
const MIRRORED = new Map([
  ...['=', '<>', '<=>'].map((name) => [name, name] as const),
  ['<', '>'],
  ['>', '<'],
  ['<=', '>='],
  ['>=', '<='],
]);

function runOf(name: string, part: Expression): Expression[] {
  return part.kind === 'call' && part.name === name
    ? part.args.flatMap((arg) => runOf(name, arg))
    : [part];
}

/** Whether two expressions are the same, but perhaps for the order of what commutes. */
export function equivalent(a: Expression, b: Expression): boolean {
  if (a.kind !== 'call' || b.kind !== 'call' || !sameType(a.type, b.type))
    return sameExpression(a, b);
  if (Math.max(sizeOf(a), sizeOf(b)) > LARGEST_REORDERED) return sameExpression(a, b);
  const match = (args: Expression[]) =>
    args.length === a.args.length && a.args.every((arg, i) => equivalent(arg, args[i]!));
  if (MIRRORED.get(a.name) === b.name && match(b.args.toReversed())) return true;
  if (a.name !== b.name) return false;
  if (!ASSOCIATIVE.includes(a.name)) return match(b.args);
  const [parts, others] = [runOf(a.name, a), runOf(b.name, b)];
  const takesOne = (part: Expression) => {
    const at = others.findIndex((other) => equivalent(part, other));
    return at >= 0 && others.splice(at, 1).length > 0;
  };
  return parts.length === others.length && parts.every(takesOne);
}

export const isGroupingCall = ({ name }: TermOf<'call'>) => /^grouping(_id)?$/.test(name.text);

/** It stands as a column until the sets are known. Without arguments, it is about all of the keys. */
export function bindGroupingCall(
  { name, args: terms, span }: Pick<TermOf<'call'>, 'name' | 'args' | 'span'>,
  place: Place,
): Expression {
  requireAllowed('aggregate', place, span);
  if (name.text === 'grouping' && terms.length !== 1) refuse('Write grouping(key).', span);
  const args = terms.map((term) =>
    bindExpression(term, { ...place, allows: [], prefersAlias: undefined }),
  );
  const field = newField({ name: name.text, type: name.text === 'grouping' ? 'int8' : 'integer' });
  place.groupingCalls!.set(field.id, { args, type: field.type, span });
  return reference(field);
}

export function bindGroupBy(
  groupBy: GroupBy,
  outputs: Scope,
  generators: Generator[],
  place: Place,
): Grouping {
  const { deferred, groupingCalls } = place;
  const generated = new Set(generators.flatMap(columnsAdded));
  const selected = [
    ...outputs.map((o) => o.expression),
    ...generators.flatMap((g) => g.rows?.array ?? []),
  ];
  const comesLater = (key: Expression) =>
    referencesIn(key).some((id) => generated.has(id) || groupingCalls!.has(id));
  const [first, second] = groupBy.keys;
  const written =
    first && !second && !groupBy.sets && isAll(first, [...place.scope, ...outputs])
      ? selected.filter((e) => deferred!.kindsIn(e).length === 0 && !comesLater(e))
      : groupBy.keys.map((term) => {
          const key = byPosition(term, outputs) ?? bindExpression(term, place);
          for (const kind of deferred!.kindsIn(key)) requireAllowed(kind, place, term.span);
          if (!comesLater(key)) return key;
          refuse('This is only known after grouping. Compute it in a subquery first.', term.span);
        });
  const keys = written.filter(
    (key, i) => written.findIndex((other) => equivalent(other, key)) === i,
  );
  const positions = written.map((key) => keys.findIndex((other) => equivalent(other, key)));
  return { keys, sets: groupBy.sets?.map((set) => set.map((i) => positions[i]!)) };
}

const SET_TYPE = 'integer';

/** `kept` in the rows of the sets that have a key, and `left` in the rest. */
function byMembership(
  key: number,
  sets: number[][],
  set: Expression | undefined,
  kept: Expression,
  left: Expression,
) {
  const having = sets.flatMap((members, i) =>
    members.includes(key) ? [literal(i, SET_TYPE)] : [],
  );
  if (having.length === 0 || having.length === sets.length)
    return having.length === 0 ? left : kept;
  return choice(resolveCall(having.length > 1 ? 'in' : '=', [set!, ...having]), kept, left);
}

/** The rows to aggregate, what to group them by for each key, and the number of each row's set. */
export function expandSets(
  input: LogicalPlan,
  { keys: written, sets }: Grouping,
): { plan: LogicalPlan; keys: Expression[]; set?: Expression } {
  const keys = written.map((key) => withSortedMaps(key));
  if (!sets) return { plan: input, keys };
  const item = newField({ name: 'grouping set', type: SET_TYPE });
  const set = sets.length > 1 ? reference(item) : undefined;
  const masked = keys.map((key, i) => byMembership(i, sets, set, key, literal(null, key.type)));
  const rows = set && { array: literal([...sets.keys()], arrayOf(SET_TYPE)), item };
  return { plan: generate(input, { rows, columns: [] }), keys: masked, set };
}

function refuseGroupingCall(span: Span): never {
  refuse('grouping and grouping_id take the keys of a ROLLUP, a CUBE or GROUPING SETS.', span);
}

/** A bit for each argument, the first one highest: 1 where the row's set leaves that key out. */
export function groupingBits(
  { args, type, span }: GroupingCall,
  { keys, sets }: Grouping,
  set: Expression | undefined,
): Expression {
  const asked =
    args.length > 0
      ? args.map((arg) => keys.findIndex((key) => equivalent(key, arg)))
      : [...keys.keys()];
  if (!sets || asked.includes(-1)) refuseGroupingCall(span);
  if (asked.length > 64) refuse('grouping_id takes at most 64 keys.', span);
  const bits = asked.toReversed().map((key, place) => {
    const bit = narrowInteger(BigInt.asIntN(64, 1n << BigInt(place)));
    return byMembership(key, sets, set, literal(0, type), literal(bit, type));
  });
  return bits.length === 0
    ? literal(0, type)
    : bits.reduce((sum, bit) => resolveCall('+', [sum, bit]));
}
