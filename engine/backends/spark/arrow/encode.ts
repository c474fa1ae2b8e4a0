import * as arrow from 'apache-arrow';
import { columnLength, type Batch, type Column, type LongColumn } from '../../../columns/batch.ts';
import { takeEntries } from '../../../columns/dictionary.ts';
import { trimColumn } from '../../../columns/select.ts';
import { itemType, type SqlField, type SqlType } from '../../../model/sql-type.ts';

function packBits(bytes: Uint8Array, flip: 0 | 1): Uint8Array {
  const bits = new Uint8Array(Math.ceil(bytes.length / 8));
  for (let i = 0; i < bytes.length; i++) bits[i >> 3]! |= (bytes[i]! ^ flip) << (i & 7);
  return bits;
}

function encodeColumn(column: Column, type: SqlType): arrow.Data {
  const shape = {
    length: columnLength(column),
    nullBitmap: column.nulls && packBits(column.nulls, 1),
  };
  if (column.kind === 'list') {
    const child = encodeColumn(column.items, itemType(type));
    const list = new arrow.List(new arrow.Field('element', child.type, true));
    return arrow.makeData({ ...shape, type: list, valueOffsets: column.offsets, child });
  }
  if (column.kind === 'text') {
    const { bytes, offsets } = takeEntries(column.dictionary, column.codes);
    return arrow.makeData({ ...shape, type: new arrow.Utf8(), data: bytes, valueOffsets: offsets });
  }
  if (column.kind === 'boolean') {
    return arrow.makeData({ ...shape, type: new arrow.Bool(), data: packBits(column.values, 0) });
  }
  if (column.kind === 'double') {
    return arrow.makeData({ ...shape, type: new arrow.Float64(), data: column.values });
  }
  if (column.kind === 'int')
    return arrow.makeData({ ...shape, type: new arrow.DateDay(), data: column.values });
  const data = (column as LongColumn).values;
  return type === 'timestamp'
    ? arrow.makeData({ ...shape, type: new arrow.TimestampMicrosecond(), data })
    : arrow.makeData({ ...shape, type: new arrow.Int64(), data });
}

/** One batch as an Arrow stream. */
export function encodeArrow({ length, columns }: Batch, fields: readonly SqlField[]): Uint8Array {
  const children = columns.map((column, i) => encodeColumn(trimColumn(column), fields[i]!.type));
  const named = children.map((child, i) => new arrow.Field(fields[i]!.name, child.type, true));
  const rows = arrow.makeData({ type: new arrow.Struct(named), length, children });
  const batch = new arrow.RecordBatch(new arrow.Schema(named), rows);
  return arrow.tableToIPC(new arrow.Table(batch), 'stream');
}
