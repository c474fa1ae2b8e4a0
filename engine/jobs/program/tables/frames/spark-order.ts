// A program that prints rows without sorting them has no promise of their order. But on a small input
// Spark's order is the same every time, and people compare ours with it. So the last step that decides
// the order of a small query is followed by a sort that gives Spark's:
//
//   a window    by its keys
//   a grouping  by the partition that a group starts in, and the one that it is shuffled to
//   a join      as the rows of one side, if Spark broadcasts the other, and otherwise by its keys
import { resolveCall } from '../../../../expressions/index.ts';
import { literal, type ColumnId, type Expression } from '../../../../expressions/tree.ts';
import { sourceOf, type Tables } from '../../../../formats/index.ts';
import { hasType, isMap, isScalar } from '../../../../model/sql-type.ts';
import { fieldsIn, newField, reference } from '../../../../plan/logical/columns.ts';
import type {
  LogicalPlan,
  PlanField,
  PlanOf,
  Query,
  SortKey,
} from '../../../../plan/logical/logical.ts';
import { isBroadcast, keepFields, onlyValue, project } from '../../../../plan/logical/nodes.ts';
import { mapInputs, nodesOf } from '../../../../plan/logical/traversal.ts';
import { withDraws } from './own-calls.ts';
import { startsDivided } from './partitions.ts';

/** What Spark reads as one partition. */
const SMALL_BYTES = 4 * 2 ** 20;

const rising = (column: ColumnId) => ({ column, descending: false, nullsFirst: true });

function sortedBy(input: LogicalPlan, keys: SortKey<ColumnId>[], fields = input.fields) {
  const at = fieldsIn(input.fields);
  const canSort = keys.length > 0 && !keys.some(({ column }) => hasType(at(column).type, isMap));
  return keepFields(canSort ? { kind: 'sort', input, keys, fields: input.fields } : input, fields);
}

function inOrder(rows: LogicalPlan, order: Expression[], fields: PlanField[]): LogicalPlan {
  const names = [...fields.map(({ name }) => name), ...order.map(() => "Spark's order")];
  const input = project(rows, [...fields.map(reference), ...order], names);
  const keys = input.fields.slice(fields.length).map(({ id }) => rising(id));
  return sortedBy(input, keys, fields);
}

const PLACE = { name: 'monotonically_increasing_id', seed: 0n } as const;

const partitionOf = (place: PlanField) =>
  resolveCall('shiftright', [reference(place), literal(33, 'int32')]);

export class SparkOrder {
  constructor(
    private readonly tables: Tables,
    private readonly shufflePartitions: number,
  ) {}

  /** Takes an optimised query. */
  of(query: Query): Query {
    return this.isSmall(query) ? { ...query, root: this.ordered(query.root, false) } : query;
  }

  isSmall({ root, subqueries }: Query): boolean {
    const nodes = [root, ...subqueries].flatMap((plan) => nodesOf(plan));
    return nodes.reduce((sum, node) => sum + this.bytesOf(node), 0) <= SMALL_BYTES;
  }

  private bytesOf(node: LogicalPlan): number {
    if (node.kind === 'range') return node.count * 8;
    if (node.kind === 'values') return node.rows.length * 8 * node.fields.length;
    const table = node.kind === 'scan' && this.tables[node.table]!;
    return table ? sourceOf(table).statistics(table).bytes : 0;
  }

  private readsFiles(plan: LogicalPlan): boolean {
    const isFile = (node: LogicalPlan) =>
      node.kind === 'scan' && this.tables[node.table]!.kind !== 'stored';
    return nodesOf(plan).some(isFile);
  }

  /** Under the program's own sort, which only leaves ties to settle, a join is not worth sorting. */
  private ordered(plan: LogicalPlan, isSorted: boolean, limit = Infinity): LogicalPlan {
    switch (plan.kind) {
      case 'limit':
      case 'project': {
        const most = plan.kind === 'limit' ? (plan.count ?? limit) + plan.offset : limit;
        return { ...plan, input: this.ordered(plan.input, isSorted, most) };
      }
      case 'filter':
      case 'explode':
      case 'union':
      case 'persist':
      case 'repartition':
      case 'sort':
        return mapInputs(plan, (input) => this.ordered(input, isSorted || plan.kind === 'sort'));
      case 'window':
        return sortedBy(plan, [...plan.partitionBy.map(rising), ...plan.orderBy]);
      case 'aggregate':
        return plan.keys.length > 0 ? this.groups(plan) : plan;
      case 'join':
        return isSorted ? plan : this.pairs(plan, limit);
      default:
        return plan;
    }
  }

  private groups(plan: PlanOf<'aggregate'>): LogicalPlan {
    const { fields } = plan;
    const keys = fields.slice(0, plan.keys.length);
    // Spark groups by sorting where a state has no fixed size.
    const sorts = plan.calls.some(
      ({ name, type }) =>
        /^(min|max|first|last)/.test(name) && (type === 'text' || !isScalar(type)),
    );
    if (sorts)
      return sortedBy(
        plan,
        keys.map(({ id }) => rising(id)),
      );
    if (!keys.every(({ type }) => isScalar(type))) return plan;
    const order = [this.shuffledTo(keys)];
    let groups: LogicalPlan = plan;
    if (nodesOf(plan).some((node) => startsDivided(node, this.tables))) {
      const input = withDraws(plan.input, [PLACE]);
      const first = newField({ name: 'first row', type: 'integer' });
      const call = onlyValue(input.fields.at(-1)!);
      groups = { ...plan, input, calls: [...plan.calls, call], fields: [...fields, first] };
      order.unshift(partitionOf(first));
    }
    return inOrder(groups, order, fields);
  }

  private pairs(plan: PlanOf<'join'>, limit: number): LogicalPlan {
    const { type, leftKeys, rightKeys, fields } = plan;
    if (type === 'full' && leftKeys.length > 0) {
      const at = fieldsIn(fields);
      const keys = leftKeys.map((id, i) =>
        resolveCall('coalesce', [id, rightKeys[i]!].map(at).map(reference)),
      );
      return inOrder(plan, keys, fields);
    }
    // EXCEPT is an anti join here, but ends in a grouping there.
    if (type === 'left' || type === 'right' || (type === 'anti' && !plan.matchesNull?.[0]))
      return this.streamed(plan, type === 'right', limit);
    const [left, right] = [plan.left, plan.right].map((side) => this.broadcastRank(side));
    if (type === 'inner' && left !== right) return this.streamed(plan, left! > right!, limit);
    return left || right ? plan : sortedBy(plan, leftKeys.map(rising));
  }

  /** Spark broadcasts what it is asked to, or else a file, whose size it knows. */
  private broadcastRank(side: LogicalPlan): number {
    return isBroadcast(side) ? 2 : Number(this.readsFiles(side));
  }

  /**
   * A row's last match comes first. That a list is small, Spark finds only once both sides are shuffled,
   * and under a limit it shuffles only so many rows of each partition.
   */
  private streamed(plan: PlanOf<'join'>, isRight: boolean, limit: number): LogicalPlan {
    const [left, right] = [plan.left, plan.right].map((side) =>
      withDraws(this.ordered(side, false), [PLACE]),
    ) as [LogicalPlan, LogicalPlan];
    const [kept, other] = isRight ? [right, left] : [left, right];
    const keys = (isRight ? plan.rightKeys : plan.leftKeys).map(fieldsIn(kept.fields));
    const [place, match] = [kept.fields.at(-1)!, other.fields.at(-1)!];
    const order = [reference(place)];
    const isShuffled = this.broadcastRank(isRight ? plan.left : plan.right) === 0;
    if (keys.length > 0 && keys.every(({ type }) => isScalar(type)) && isShuffled) {
      const row = resolveCall('pmod', [reference(place), literal(2 ** 33, 'integer')]);
      const isLate = resolveCall('>=', [row, literal(Math.min(limit, 2 ** 33), 'integer')]);
      order.unshift(isLate, partitionOf(place), this.shuffledTo(keys));
    }
    const isPairs = plan.type !== 'anti';
    if (isPairs)
      order.push(keys.length > 0 ? resolveCall('negative', [reference(match)]) : reference(match));
    const fields = isPairs ? [...left.fields, ...right.fields] : left.fields;
    return inOrder({ ...plan, left, right, fields }, order, plan.fields);
  }

  private shuffledTo(keys: PlanField[]): Expression {
    const hash = resolveCall('hash', keys.map(reference));
    return resolveCall('pmod', [hash, literal(this.shufflePartitions, 'int32')]);
  }
}
