// A table's rows as a program's library takes and gives them.
//
// `columns` is JSON with an array of stored values (see columns/storage.ts) for each column. Integers
// past 2^53, and doubles that JSON has no word for, are strings.
import type { Batch, Value } from '../../../columns/batch.ts';
import { batchCells } from '../../../columns/cells.ts';
import { storageOf } from '../../../columns/storage.ts';
import { columnOf, columnValues } from '../../../columns/values.ts';
import type { Field } from '../../../model/data-type.ts';
import {
  itemType,
  partsOf,
  sqlFields,
  type SqlField,
  type SqlType,
} from '../../../model/sql-type.ts';
import { typeOfText } from '../../../model/type-text.ts';

function spelt(value: Value): unknown {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(spelt);
  if (typeof value !== 'number') return value;
  return Object.is(value, -0) ? '-0.0' : Number.isFinite(value) ? value : String(value);
}

function stored(value: Value, type: SqlType): Value {
  if (value === null) return null;
  const storage = storageOf(type);
  if (storage === 'list') return (value as Value[]).map((item) => stored(item, itemType(type)));
  if (storage === 'struct')
    return (value as Value[]).map((part, i) => stored(part, partsOf(type)[i] ?? 'integer'));
  if (typeof value !== 'string' || storage === 'text') return value;
  return storage === 'double' ? Number(value) : BigInt(value);
}

/** Takes Spark's names for the types. */
export function typedFields(fields: readonly { name: string; type: string }[]): SqlField[] {
  return fields.map(({ name, type }) => ({ name, type: typeOfText(type) }));
}

const json = (value: unknown) => Buffer.from(JSON.stringify(value));

export function encodeColumns({ columns }: Batch): Uint8Array {
  return json(columns.map((column) => columnValues(column).map(spelt)));
}

export function decodeColumns(bytes: Uint8Array, fields: readonly Field[]): Batch {
  const values = JSON.parse(new TextDecoder().decode(bytes)) as Value[][];
  const columns = sqlFields(fields).map(({ type }, i) =>
    columnOf(
      type,
      values[i]!.map((value) => stored(value, type)),
    ),
  );
  return { length: values[0]?.length ?? 0, columns };
}

export function encodeObjects(batch: Batch, fields: readonly Field[]): Uint8Array {
  const named = (cells: unknown[]) =>
    Object.fromEntries(fields.map(({ name }, i) => [name, cells[i]]));
  return json(batchCells(batch, fields).map(named));
}
