import type { LogicalPlan } from '../logical/logical.ts';
import { givesPairs } from '../logical/nodes.ts';

export interface TableSize {
  bytes: number;
  columns: number;
}

const BYTES_PER_VALUE = 16;

/**
 * A generous guess at the bytes that a plan gives. It follows from the tables' sizes alone, so the
 * choices made from it are the same for any number of workers.
 */
export function estimateBytes(
  plan: LogicalPlan,
  tables: Record<string, TableSize>,
  subqueries: readonly LogicalPlan[],
): number {
  const of = (input: LogicalPlan) => estimateBytes(input, tables, subqueries);
  const rowBytes = plan.fields.length * BYTES_PER_VALUE;
  switch (plan.kind) {
    case 'scan': {
      const { bytes, columns } = tables[plan.table]!;
      return (bytes * Math.max(1, plan.columns.length)) / Math.max(1, columns);
    }
    case 'shared': {
      const read = subqueries[plan.subquery]!;
      return (of(read) * Math.max(1, plan.columns.length)) / Math.max(1, read.fields.length);
    }
    case 'values':
      return plan.rows.length * rowBytes;
    case 'range':
      return plan.count * rowBytes;
    case 'level':
      return plan.kept?.bytes ?? rowBytes;
    case 'recursive':
      return of(plan.anchor) + of(plan.step);
    case 'aggregate':
      return plan.keys.length === 0 ? rowBytes : of(plan.input);
    case 'limit':
      return Math.min(of(plan.input), (plan.count ?? Infinity) * Math.max(1, rowBytes));
    case 'join':
      return of(plan.left) + (givesPairs(plan.type) ? of(plan.right) : 0);
    case 'union':
      return plan.inputs.reduce((sum, input) => sum + of(input), 0);
    default:
      return of(plan.input);
  }
}
