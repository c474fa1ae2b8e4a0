// A script's result has the columns that its reducers emit, and each task sees only its own rows.
import type { Batch, Column } from '../../columns/batch.ts';
import { toCell } from '../../columns/cells.ts';
import { columnOf, columnValues } from '../../columns/values.ts';
import { isNumeric } from '../../model/data-type.ts';
import {
  arrayOf,
  isScalar,
  itemType,
  sameType,
  type SqlField,
  type SqlType,
} from '../../model/sql-type.ts';

/** `isBlank` marks a column that has held only nulls, or only arrays without a value in them. */
export type ScriptField = SqlField & { isBlank?: boolean };

export type EmittedType = Omit<ScriptField, 'name'>;

export const NOTHING_YET: EmittedType = { type: 'text', isBlank: true };

/** A table must have a column, even if the script emitted no row to name one. */
const NO_ROWS: SqlField[] = [{ name: 'result', type: 'text' }];

/** Integers widen to numbers, and any other mixture to text. */
export function widen(a: EmittedType, b: EmittedType): EmittedType {
  if (b.isBlank && (isScalar(b.type) || !isScalar(a.type)))
    return a.isBlank && isScalar(a.type) ? b : a;
  if (a.isBlank && (isScalar(a.type) || !isScalar(b.type))) return b;
  if (sameType(a.type, b.type)) return a;
  if (isScalar(a.type) !== isScalar(b.type)) return { type: 'text' };
  const item = isNumeric(itemType(a.type)) && isNumeric(itemType(b.type)) ? 'number' : 'text';
  return { type: isScalar(a.type) ? item : arrayOf(item) };
}

/** The columns of all tasks, in the order in which they first appear. */
export function unifyScriptFields(perTask: readonly (readonly ScriptField[])[]): SqlField[] {
  const types = new Map<string, EmittedType>();
  for (const field of perTask.flat()) {
    types.set(field.name, widen(types.get(field.name) ?? NOTHING_YET, field));
  }
  return types.size > 0 ? Array.from(types, ([name, { type }]) => ({ name, type })) : NO_ROWS;
}

/** A JSON value as a value of a type that `widen` gave for it. */
export function asType(value: unknown, type: SqlType): unknown {
  if (value === null || value === undefined) return null;
  if (!isScalar(type)) return (value as unknown[]).map((item) => asType(item, itemType(type)));
  return type === 'text' && typeof value !== 'string' ? JSON.stringify(value) : value;
}

function conformColumn(column: Column, from: SqlType, to: SqlType): Column {
  if (sameType(from, to)) return column;
  const values = columnValues(column).map((value) => asType(toCell(value, from), to));
  return columnOf(to, values as ReturnType<typeof columnValues>);
}

/** A task's batch with the columns and types of the whole result. */
export function conformBatch(
  batch: Batch,
  from: readonly SqlField[],
  to: readonly SqlField[],
): Batch {
  const columns = to.map(({ name, type }) => {
    const index = from.findIndex((field) => field.name === name);
    if (index < 0) return columnOf(type, new Array<null>(batch.length).fill(null));
    return conformColumn(batch.columns[index]!, from[index]!.type, type);
  });
  return { length: batch.length, columns };
}
