import type { ColumnId } from '../../../../expressions/tree.ts';
import { reference } from '../../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField } from '../../../../plan/logical/logical.ts';
import { project } from '../../../../plan/logical/nodes.ts';
import { sameName, type Scope } from '../../../../sql/bind/scope.ts';

export interface FrameColumn {
  name: string;
  table?: string;
  field: PlanField;
  /** The column of an earlier frame that this one passes on. */
  from?: FrameColumn;
  metadata?: unknown;
}

/** A checked plan that is not yet optimised. Its columns' names may repeat. */
export interface Frame {
  plan: LogicalPlan;
  columns: FrameColumn[];
  /** Each side's own copy of the keys of a join by names, which only its alias or frame reaches. */
  keys: FrameColumn[];
  /** What selections have left out, latest first. As in Spark, a filter or a sort may still read it. */
  dropped: FrameColumn[];
}

export function frameOf(plan: LogicalPlan, table?: string): Frame {
  const columns = plan.fields.map((field) => ({ name: field.name, table, field }));
  return { plan, columns, keys: [], dropped: [] };
}

export const passedOn = (from: FrameColumn): FrameColumn => ({ ...from, from });

/** The same columns, over other rows. */
export function withPlan({ columns, keys, dropped }: Frame, plan: LogicalPlan): Frame {
  return {
    plan,
    columns: columns.map(passedOn),
    keys: keys.map(passedOn),
    dropped: dropped.map(passedOn),
  };
}

export function withIds(column: FrameColumn, ids: Map<ColumnId, ColumnId>): FrameColumn {
  return { ...column, field: { ...column.field, id: ids.get(column.field.id)! } };
}

/** A plan of the frame's columns alone. */
export function rowsOf({ plan, columns }: Frame): LogicalPlan {
  return project(
    plan,
    columns.map(({ field }) => reference(field)),
    columns.map(({ name }) => name),
  );
}

export function scopeOf(
  { columns, keys }: Omit<Frame, 'plan'>,
  dropped: FrameColumn[] = [],
): Scope {
  const entry = ({ name, table, field }: FrameColumn) => {
    return { name, table, expression: reference(field) };
  };
  const scope: Scope[number][] = [
    ...columns.map(entry),
    ...keys.map((key) => ({ ...entry(key), reach: 'with-table' as const })),
  ];
  for (const column of dropped) {
    const namesakes = scope.filter(({ name }) => sameName(name, column.name));
    if (namesakes.length === 0) scope.push({ ...entry(column), reach: 'by-name' });
    else if (column.table && !namesakes.some(({ table }) => sameName(table, column.table!)))
      scope.push({ ...entry(column), reach: 'with-table' });
  }
  return scope;
}

function lineage(column: FrameColumn): FrameColumn[] {
  const all = [];
  for (let at: FrameColumn | undefined = column; at; at = at.from) all.push(at);
  return all;
}

/**
 * Those of `among` that `wanted` has been passed on to in the fewest steps, which tells the sides
 * of a self-join apart. Failing that, those that come from the same column as it does.
 */
export function heirsOf(wanted: FrameColumn, among: FrameColumn[]): FrameColumn[] {
  if (among.includes(wanted)) return [wanted];
  const lineages = among.filter(({ name }) => sameName(name, wanted.name)).map(lineage);
  for (const ancestor of lineage(wanted)) {
    const related = lineages.filter((line) => line.includes(ancestor));
    const least = Math.min(...related.map((line) => line.indexOf(ancestor)));
    const nearest = related.filter((line) => line[least] === ancestor).map((line) => line[0]!);
    if (nearest.length > 0) return [...new Map(nearest.map((c) => [c.field.id, c])).values()];
  }
  return [];
}
