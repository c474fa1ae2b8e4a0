import type { SchemaElement } from 'hyparquet-writer';
import { BATCH_ROWS, type Batch, type Column, type Value } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { columnValues } from '../../columns/values.ts';
import type { ScalarType } from '../../model/data-type.ts';
import { hasType, isScalar, itemType, type SqlField, type SqlType } from '../../model/sql-type.ts';
import { readBlock, schemaOf, type StoredTable } from '../stored/stored-table.ts';

// A row group is held as JavaScript values while it is written, so both of these bound memory.
const GROUP_VALUES = 1_000_000;
const GROUP_BYTES = 32 * 2 ** 20;

const ELEMENTS: Record<ScalarType, Omit<SchemaElement, 'name'>> = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  integer: { type: 'INT64' },
  number: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  date: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
  // No converted type, which would mean an instant: Spark reads this as TIMESTAMP_NTZ.
  timestamp: {
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MICROS' },
  },
};

function elementsOf(name: string, type: SqlType): SchemaElement[] {
  if (isScalar(type)) return [{ name, repetition_type: 'OPTIONAL', ...ELEMENTS[type] }];
  return [
    { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    ...elementsOf('element', itemType(type)),
  ];
}

/** Readers find columns by name, some without regard to case, so a repeated name gets a number. */
function distinctNames(fields: readonly SqlField[]): string[] {
  const taken = new Set<string>();
  return fields.map((field) => {
    let name = field.name;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${field.name}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function asLong(value: Value): Value {
  if (Array.isArray(value)) return value.map(asLong);
  return typeof value === 'number' ? BigInt(value) : value;
}

function parquetValues(column: Column, type: SqlType): Value[] {
  const values = columnValues(column);
  return hasType(type, 'integer') || hasType(type, 'timestamp') ? values.map(asLong) : values;
}

function* rowGroups(table: StoredTable): Generator<Batch[]> {
  const groupRows = Math.ceil(GROUP_VALUES / Math.max(table.fields.length, 1));
  let group: Batch[] = [];
  let rows = 0;
  let bytes = 0;
  for (const block of table.parts.flat()) {
    const whole = readBlock(table, block);
    for (const batch of splitBatch(whole, Math.min(BATCH_ROWS, groupRows))) {
      group.push(batch);
      rows += batch.length;
      bytes += (block.bytes * batch.length) / block.rows;
      if (rows < groupRows && bytes < GROUP_BYTES) continue;
      yield group;
      [group, rows, bytes] = [[], 0, 0];
    }
  }
  if (rows > 0) yield group;
}

export async function* writeParquet(table: StoredTable): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const fields = schemaOf(table);
  const names = distinctNames(fields);
  const schema = [
    { name: 'schema', num_children: names.length },
    ...fields.flatMap(({ type }, i) => elementsOf(names[i]!, type)),
  ];
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({ writer, schema });
  const drain = () => {
    const written = new Uint8Array(writer.getBuffer());
    writer.index = 0;
    return written;
  };

  for (const group of rowGroups(table)) {
    const columnData = fields.map(({ type }, i) => ({
      name: names[i]!,
      data: ([] as Value[]).concat(...group.map((batch) => parquetValues(batch.columns[i]!, type))),
    }));
    await parquet.write({ columnData, rowGroupSize: GROUP_VALUES + BATCH_ROWS });
    yield drain();
  }
  await parquet.finish();
  yield drain();
}
