import { column, renumber } from '../../expressions/tree.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { moveAggregate, moveSortKeys, moveWindowCall, type Move } from './call-columns.ts';

const ascending = (indexes: Iterable<number>) => [...new Set(indexes)].sort((a, b) => a - b);
const pick = <Item>(items: readonly Item[], indexes: number[]) => indexes.map((i) => items[i]!);

function positionsIn(indexes: number[]): Move {
  const positions = new Map(indexes.map((index, position) => [index, position]));
  return (index) => positions.get(index)!;
}

/** The input columns that `rebuild` asks about, and those of `more`. */
function columnsRead(rebuild: (move: Move) => unknown, more: number[] = []): number[] {
  const read = new Set(more);
  rebuild((index) => (read.add(index), index));
  return ascending(read);
}

/** `plan` gives the original columns `present`; the result gives only `wanted`. */
function narrow(plan: LogicalPlan, present: number[], wanted: number[]): LogicalPlan {
  if (present.length === wanted.length) return plan;
  const positions = wanted.map(positionsIn(present));
  const expressions = positions.map((index) => column(index, plan.fields[index]!.type));
  return { kind: 'project', input: plan, expressions, fields: pick(plan.fields, positions) };
}

/** For a node that gives its input's columns, and then those of its own that are in `added`. */
function passThrough<Node extends Extract<LogicalPlan, { input: LogicalPlan }>>(
  plan: Node,
  wanted: number[],
  added: number[],
  rebuild: (move: Move) => Partial<Node>,
): LogicalPlan {
  const passed = wanted.filter((index) => index < plan.input.fields.length);
  const read = columnsRead(rebuild, passed);
  const present = [...read, ...added];
  const input = prune(plan.input, read);
  const fields = pick(plan.fields, present);
  return narrow({ ...plan, ...rebuild(positionsIn(read)), input, fields }, present, wanted);
}

function pruneWindow(plan: PlanOf<'window'>, wanted: number[]): LogicalPlan {
  const width = plan.input.fields.length;
  const kept = wanted.filter((index) => index >= width);
  if (plan.topRanks !== undefined && kept[0] !== width) kept.unshift(width);
  if (kept.length === 0) return prune(plan.input, wanted);
  return passThrough(plan, wanted, kept, (move) => ({
    partitionBy: plan.partitionBy.map(move),
    orderBy: moveSortKeys(plan.orderBy, move),
    calls: kept.map((index) => moveWindowCall(plan.calls[index - width]!, move)),
  }));
}

function pruneAggregate(plan: PlanOf<'aggregate'>, wanted: number[]): LogicalPlan {
  const present = ascending([...plan.keys.keys(), ...wanted]);
  if (present.length === 0) return { kind: 'values', rows: [[]], fields: [] };
  const calls = present.slice(plan.keys.length).map((i) => plan.calls[i - plan.keys.length]!);
  const rebuild = (move: Move) => ({
    keys: plan.keys.map(move),
    calls: calls.map((call) => moveAggregate(call, move)),
  });
  const read = columnsRead(rebuild);
  const rest = { input: prune(plan.input, read), fields: pick(plan.fields, present) };
  return narrow({ ...plan, ...rebuild(positionsIn(read)), ...rest }, present, wanted);
}

function pruneJoin(plan: PlanOf<'join'>, wanted: number[]): LogicalPlan {
  const width = plan.left.fields.length;
  const rebuild = (move: Move, leftWidth = width) => ({
    leftKeys: plan.leftKeys.map(move),
    rightKeys: plan.rightKeys.map((key) => move(key + width) - leftWidth),
    ...(plan.condition && { condition: renumber(plan.condition, move) }),
  });
  const read = columnsRead(rebuild, wanted);
  const leftRead = read.filter((index) => index < width);
  const rightRead = read.slice(leftRead.length).map((index) => index - width);
  const sides = { left: prune(plan.left, leftRead), right: prune(plan.right, rightRead) };
  const present = plan.type === 'semi' || plan.type === 'anti' ? leftRead : read;
  const spec = rebuild(positionsIn(read), leftRead.length);
  return narrow(
    { ...plan, ...spec, ...sides, fields: pick(plan.fields, present) },
    present,
    wanted,
  );
}

/** A plan that gives exactly the columns `wanted`, which are in ascending order. */
function prune(plan: LogicalPlan, wanted: number[]): LogicalPlan {
  const fields = pick(plan.fields, wanted);
  switch (plan.kind) {
    case 'scan':
      return { ...plan, columns: pick(plan.columns, wanted), fields };
    case 'values':
      return { ...plan, rows: plan.rows.map((row) => pick(row, wanted)), fields };
    case 'project': {
      const rebuild = (move: Move) => pick(plan.expressions, wanted).map((e) => renumber(e, move));
      const read = columnsRead(rebuild);
      const expressions = rebuild(positionsIn(read));
      return { ...plan, input: prune(plan.input, read), expressions, fields };
    }
    case 'filter':
      return passThrough(plan, wanted, [], (move) => ({
        predicate: renumber(plan.predicate, move),
      }));
    case 'sort':
      return passThrough(plan, wanted, [], (move) => ({ keys: moveSortKeys(plan.keys, move) }));
    case 'limit':
      return { ...plan, input: prune(plan.input, wanted), fields };
    case 'explode': {
      const item = plan.input.fields.length;
      return passThrough(plan, wanted, [item], (move) => ({ column: move(plan.column) }));
    }
    case 'window':
      return pruneWindow(plan, wanted);
    case 'aggregate':
      return pruneAggregate(plan, wanted);
    case 'join':
      return pruneJoin(plan, wanted);
    case 'union':
      return { ...plan, inputs: plan.inputs.map((input) => prune(input, wanted)), fields };
    case 'script':
    case 'k-means':
      return { ...plan, input: pruneColumns(plan.input) };
  }
}

/** Drops every column as soon as nothing above needs it, and never reads one that nothing needs. */
export function pruneColumns(plan: LogicalPlan): LogicalPlan {
  return prune(plan, [...plan.fields.keys()]);
}
