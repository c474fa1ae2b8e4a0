import type { ColumnId, Expression } from '../../expressions/tree.ts';
import { mapIds, reference } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { project } from '../../plan/logical/nodes.ts';
import { copyPlan } from '../../plan/logical/traversal.ts';
import { listNames, quoted, suggest } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { Alias, Name } from '../syntax.ts';

/** A name that a query may use, and the value it stands for. */
export interface ScopeColumn {
  name: string;
  table?: string;
  expression: Expression;
  /**
   * `with-table`: a side's own copy of a USING column, reached only through its table.
   * `by-name`: a time window, or the header of a column that a role renamed, which `*` leaves out.
   */
  reach?: 'with-table' | 'by-name';
  /** For a result column without an alias: the name that Spark would give it. */
  sparkName?: string;
}

export type Scope = readonly ScopeColumn[];

/** Rows, and the names of their columns. */
export interface BoundRelation {
  plan: LogicalPlan;
  scope: Scope;
  /** In a FROM with commas, the part of `scope` that stands before the last one. */
  beforeComma?: Scope;
}

/** What a SELECT without FROM reads. */
export const ONE_ROW: BoundRelation = {
  plan: { kind: 'values', rows: [[]], fields: [] },
  scope: [],
};

export function sameName(a: string | undefined, b: string): boolean {
  return a !== undefined && a.toLowerCase() === b.toLowerCase();
}

export function relationOf(plan: LogicalPlan): BoundRelation {
  return { plan, scope: plan.fields.map((f) => ({ name: f.name, expression: reference(f) })) };
}

/** The same names, each for a column of its own, as an outer join needs them if it is to pad them. */
export function computed(input: LogicalPlan, scope: Scope): BoundRelation {
  const plan = project(
    input,
    scope.map((c) => c.expression),
    scope.map((c) => c.name),
  );
  return { plan, scope: scope.map((c, i) => ({ ...c, expression: reference(plan.fields[i]!) })) };
}

export function withAlias({ plan, scope }: BoundRelation, { name, columns }: Alias): BoundRelation {
  const kept = scope.filter((c) => (columns ? !c.reach : c.reach !== 'with-table'));
  if (columns && columns.length !== kept.length) {
    const counts = `${kept.length} columns, but ${columns.length} names are given`;
    refuse(`${quoted(name.text)} has ${counts}.`, name.span);
  }
  return {
    plan,
    scope: kept.map((c, i) => ({ ...c, table: name.text, name: columns?.[i]!.text ?? c.name })),
  };
}

/** Each mention of a table gets columns of its own. */
export function copyRelation(relation: BoundRelation): BoundRelation {
  const ids = new Map<ColumnId, ColumnId>();
  const plan = copyPlan(relation.plan, ids);
  const copy = (expression: Expression) => mapIds(expression, (id) => ids.get(id)!);
  return { plan, scope: relation.scope.map((c) => ({ ...c, expression: copy(c.expression) })) };
}

/** The columns within reach of a bare name, or of one that follows `table`. */
export function columnsIn(scope: Scope, table: Name | undefined): ScopeColumn[] {
  return scope.filter((c) => (table ? sameName(c.table, table.text) : c.reach !== 'with-table'));
}

/** Case is ignored, unless it is all that tells two columns of one table apart. */
export function findColumn(scope: Scope, name: Name, table?: Name): ScopeColumn | undefined {
  const matches = columnsIn(scope, table).filter((column) => sameName(column.name, name.text));
  const [first] = matches;
  if (matches.length <= 1) return first;

  const tables = [...new Set(matches.map((column) => column.table))];
  const exact = matches.filter((column) => column.name === name.text);
  if (tables.length === 1 && exact.length === 1) return exact[0];
  const choices = tables.flatMap((t) => (t === undefined ? [] : [`${t}.${name.text}`]));
  const advice =
    choices.length > 1 ? `Write ${choices.join(' or ')}.` : 'Give each its own name with AS.';
  refuse(`More than one column is called ${quoted(name.text)}. ${advice}`, name.span);
}

export function refuseTable(scope: Scope, table: Name): never {
  const tables = [...new Set(scope.flatMap((column) => column.table ?? []))];
  const advice = suggest(table.text, tables, 'tables');
  refuse(`There is no table ${quoted(table.text)} in FROM. ${advice}`, table.span);
}

/** `aliases` are further names that would have been accepted. */
export function refuseColumn(scope: Scope, name: Name, table?: Name, aliases: Scope = []): never {
  const names = columnsIn([...scope, ...aliases], table).map((column) => column.name);
  if (table && names.length === 0) refuseTable(scope, table);
  const where = table ? ` in ${listNames([table.text])}` : '';
  const advice = suggest(name.text, names, 'columns');
  refuse(`There is no column ${quoted(name.text)}${where}. ${advice}`, name.span);
}

/** Later holders of a name become `name_2`, `name_3`…, never taking a name that is in the list. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names.map((name) => name.toLowerCase()));
  const lastSuffix = new Map<string, number>();
  return names.map((name) => {
    let suffix = lastSuffix.get(name);
    lastSuffix.set(name, 1);
    if (suffix === undefined) return name;
    do suffix++;
    while (taken.has(`${name}_${suffix}`.toLowerCase()));
    taken.add(`${name}_${suffix}`.toLowerCase());
    lastSuffix.set(name, suffix);
    return `${name}_${suffix}`;
  });
}
