// A program that prints rows without sorting them has no promise of their order. But on a small input
// Spark's order is the same every time, and people compare ours with it. So the last step that decides
// the order of a small query is followed by a sort that gives Spark's:
//
//   a window    by its keys
//   a grouping  by the partition that a group starts in, and the one that it is shuffled to
//   a join      by its keys, unless one side is a file, which Spark knows that it can broadcast
import { resolveCall } from '../../../../expressions/index.ts';
import { literal, type ColumnId } from '../../../../expressions/tree.ts';
import { sourceOf, type Tables } from '../../../../formats/index.ts';
import { hasType, isMap, isScalar } from '../../../../model/sql-type.ts';
import { fieldsIn, newField, reference } from '../../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanOf, Query, SortKey } from '../../../../plan/logical/logical.ts';
import { keepFields, numbered, onlyValue, project } from '../../../../plan/logical/nodes.ts';
import { mapInputs, nodesOf } from '../../../../plan/logical/traversal.ts';
import { withDraws } from './own-calls.ts';

/** What Spark reads as one partition. */
const SMALL_BYTES = 4 * 2 ** 20;

const rising = (column: ColumnId) => ({ column, descending: false, nullsFirst: true });

function sortedBy(input: LogicalPlan, keys: SortKey<ColumnId>[], fields = input.fields) {
  const at = fieldsIn(input.fields);
  const canSort = keys.length > 0 && !keys.some(({ column }) => hasType(at(column).type, isMap));
  return keepFields(canSort ? { kind: 'sort', input, keys, fields: input.fields } : input, fields);
}

export class SparkOrder {
  constructor(
    private readonly tables: Tables,
    private readonly shufflePartitions: number,
  ) {}

  /** Takes an optimised query. */
  of(query: Query): Query {
    const nodes = [query.root, ...query.subqueries].flatMap((plan) => nodesOf(plan));
    const bytes = nodes.reduce((sum, node) => sum + this.bytesOf(node), 0);
    return bytes > SMALL_BYTES ? query : { ...query, root: this.ordered(query.root, false) };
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
  private ordered(plan: LogicalPlan, isSorted: boolean): LogicalPlan {
    switch (plan.kind) {
      case 'project':
      case 'filter':
      case 'limit':
      case 'explode':
      case 'union':
      case 'persist':
      case 'sort':
        return mapInputs(plan, (input) => this.ordered(input, isSorted || plan.kind === 'sort'));
      case 'window':
        return sortedBy(plan, [...plan.partitionBy.map(rising), ...plan.orderBy]);
      case 'aggregate':
        return plan.keys.length > 0 ? this.groups(plan) : plan;
      case 'join':
        return isSorted ? plan : this.pairs(plan);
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
    const hash = resolveCall('hash', keys.map(reference));
    const order = [resolveCall('pmod', [hash, literal(this.shufflePartitions, 'int32')])];
    let groups: LogicalPlan = plan;
    if (nodesOf(plan).some((node) => 'partitions' in node && node.partitions! > 1)) {
      const input = withDraws(plan.input, [{ name: 'monotonically_increasing_id', seed: 0n }]);
      const first = newField({ name: 'first row', type: 'integer' });
      const call = onlyValue(input.fields.at(-1)!);
      groups = { ...plan, input, calls: [...plan.calls, call], fields: [...fields, first] };
      order.unshift(resolveCall('shiftright', [reference(first), literal(33, 'int32')]));
    }
    const names = [...fields.map(({ name }) => name), ...order.map(() => "Spark's order")];
    const input = project(groups, [...fields.map(reference), ...order], names);
    return sortedBy(
      input,
      input.fields.slice(fields.length).map(({ id }) => rising(id)),
      fields,
    );
  }

  private pairs(plan: PlanOf<'join'>): LogicalPlan {
    const { type, left, leftKeys, rightKeys, fields } = plan;
    if (type === 'full' && leftKeys.length > 0) {
      const at = fieldsIn(fields);
      const keys = leftKeys.map((id, i) =>
        resolveCall('coalesce', [id, rightKeys[i]!].map(at).map(reference)),
      );
      const input = project(plan, [...fields.map(reference), ...keys]);
      const order = input.fields.slice(fields.length).map(({ id }) => rising(id));
      return sortedBy(input, order, fields);
    }
    if (!this.readsFiles(plan))
      return sortedBy(plan, (type === 'right' ? rightKeys : leftKeys).map(rising));
    if (type !== 'left') return plan;
    // The left rows are streamed, and so keep their order.
    const rows = numbered(left, []);
    const joined = { ...plan, left: rows, fields: [...rows.fields, ...plan.right.fields] };
    return sortedBy(joined, [rising(rows.fields.at(-1)!.id)], fields);
  }
}
