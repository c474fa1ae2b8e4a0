// Column ids: making them, finding them in expressions, and exchanging them for others or for positions.
import {
  column,
  mapOperands,
  operandsOf,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import type { SqlField, SqlType } from '../../model/sql-type.ts';
import type { AggregateCall, PlanField, SortKey, WindowCall, WindowSpec } from './logical.ts';

let idsMade = 0;

export function newColumnId(): ColumnId {
  return `#${++idsMade}`;
}

export function newField({ name, type }: SqlField): PlanField {
  return { id: newColumnId(), name, type };
}

export function reference({ id, type }: Pick<PlanField, 'id' | 'type'>): Expression {
  return { kind: 'reference', id, type };
}

export function idsOf(fields: readonly PlanField[]): ColumnId[] {
  return fields.map((field) => field.id);
}

/** The columns that an expression reads, once for each time it does. */
export function referencesIn(expression: Expression): ColumnId[] {
  return expression.kind === 'reference'
    ? [expression.id]
    : operandsOf(expression).flatMap(referencesIn);
}

export function mapReferences(
  expression: Expression,
  change: (id: ColumnId, type: SqlType) => Expression,
): Expression {
  if (expression.kind === 'reference') return change(expression.id, expression.type);
  return mapOperands(expression, (operand) => mapReferences(operand, change));
}

/** The expression behind each of `fields`. */
export function definitions(
  fields: readonly PlanField[],
  expressions: readonly Expression[],
): Map<ColumnId, Expression> {
  return new Map(fields.map(({ id }, i) => [id, expressions[i]!]));
}

/** Puts each column's definition, if it has one, wherever the column is read. */
export function substitute(expression: Expression, defined: Map<ColumnId, Expression>): Expression {
  return mapReferences(expression, (id, type) => defined.get(id) ?? reference({ id, type }));
}

/** Gives another way to name a column: another id, or a position. */
export type ColumnMap<To> = (id: ColumnId) => To;

export function positionsIn(fields: readonly PlanField[]): ColumnMap<number> {
  const positions = new Map(fields.map(({ id }, position) => [id, position]));
  return (id) => {
    const position = positions.get(id);
    if (position === undefined) throw new Error(`A plan reads ${id}, which its input lacks.`);
    return position;
  };
}

export function fieldsIn(fields: readonly PlanField[]): ColumnMap<PlanField> {
  const at = positionsIn(fields);
  return (id) => fields[at(id)]!;
}

export function mapIds(expression: Expression, to: ColumnMap<ColumnId>): Expression {
  return mapReferences(expression, (id, type) => reference({ id: to(id), type }));
}

/** The expression as an operator takes it, with positions in place of ids. */
export function lowerExpression(expression: Expression, at: ColumnMap<number>): Expression {
  return mapReferences(expression, (id, type) => column(at(id), type));
}

export function mapAggregate<To>(
  { args, filter, ...call }: AggregateCall<ColumnId>,
  to: ColumnMap<To>,
): AggregateCall<To> {
  return { ...call, args: args.map(to), ...(filter && { filter: to(filter) }) };
}

export function mapSortKeys<To>(keys: SortKey<ColumnId>[], to: ColumnMap<To>): SortKey<To>[] {
  return keys.map((key) => ({ ...key, column: to(key.column) }));
}

function mapWindowCall<To>(call: WindowCall<ColumnId>, to: ColumnMap<To>): WindowCall<To> {
  if (call.kind === 'aggregate') return { ...call, call: mapAggregate(call.call, to) };
  if (call.kind === 'pick') {
    const { column, only, fallback, ...pick } = call;
    const optional = {
      ...(only && { only: to(only) }),
      ...(fallback && { fallback: to(fallback) }),
    };
    return { ...pick, column: to(column), ...optional };
  }
  if (call.kind !== 'shift') return call;
  const { column, fallback, ...shift } = call;
  return { ...shift, column: to(column), ...(fallback && { fallback: to(fallback) }) };
}

export function mapWindow<To>(window: WindowSpec<ColumnId>, to: ColumnMap<To>): WindowSpec<To> {
  return {
    partitionBy: window.partitionBy.map(to),
    orderBy: mapSortKeys(window.orderBy, to),
    calls: window.calls.map((call) => mapWindowCall(call, to)),
    topRanks: window.topRanks,
  };
}
