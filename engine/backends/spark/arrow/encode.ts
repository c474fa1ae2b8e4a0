import * as arrow from 'apache-arrow';
import {
  columnLength,
  type Batch,
  type Column,
  type DoubleColumn,
  type Integer,
  type ListColumn,
  type LongColumn,
  type StructColumn,
} from '../../../columns/batch.ts';
import { takeEntries } from '../../../columns/dictionary.ts';
import type { CalendarInterval } from '../../../columns/intervals.ts';
import { trimColumn } from '../../../columns/select.ts';
import { columnValues } from '../../../columns/values.ts';
import {
  isDecimal,
  isInterval,
  isMap,
  isTimestamp,
  isYearMonth,
  itemType,
  type SqlField,
  type SqlType,
  type StructType,
} from '../../../model/sql-type.ts';

function packBits(bytes: Uint8Array, flip: 0 | 1): Uint8Array {
  const bits = new Uint8Array(Math.ceil(bytes.length / 8));
  for (let i = 0; i < bytes.length; i++) bits[i >> 3]! |= (bytes[i]! ^ flip) << (i & 7);
  return bits;
}

interface Shape {
  length: number;
  nullBitmap: Uint8Array | null;
}

/** Records of 16 bytes, each written from a value. */
function records(column: Column, write: (bytes: Buffer, value: never) => void): ArrayBuffer {
  const values = columnValues(column);
  const buffer = new ArrayBuffer(values.length * 16);
  values.forEach(
    (value, row) => value !== null && write(Buffer.from(buffer, row * 16, 16), value as never),
  );
  return buffer;
}

function writeDigits(bytes: Buffer, digits: Integer): void {
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(digits)));
  bytes.writeBigInt64LE(BigInt(digits) >> 64n, 8);
}

function writeCalendar(bytes: Buffer, [months, days, micros]: CalendarInterval): void {
  bytes.writeInt32LE(months);
  bytes.writeInt32LE(days, 4);
  bytes.writeBigInt64LE(BigInt(micros) * 1000n, 8);
}

/** The types whose layout in Arrow is not their storage. */
function encodeConverted(column: Column, type: SqlType, shape: Shape): arrow.Data | undefined {
  if (type === 'void') return arrow.makeData({ length: shape.length, type: new arrow.Null() });
  if (isDecimal(type))
    return arrow.makeData({
      ...shape,
      type: new arrow.Decimal(type.scale, type.precision, 128),
      data: new Uint32Array(records(column, writeDigits)),
    });
  if (type === 'calendar-interval')
    return arrow.makeData({
      ...shape,
      type: new arrow.IntervalMonthDayNano(),
      data: new Int32Array(records(column, writeCalendar)),
    });
  if (type === 'float32')
    return arrow.makeData({
      ...shape,
      type: new arrow.Float32(),
      data: new Float32Array((column as DoubleColumn).values),
    });
  const { values } = column as LongColumn;
  if (isYearMonth(type))
    return arrow.makeData({
      ...shape,
      type: new arrow.IntervalYearMonth(),
      data: Int32Array.from(values, Number),
    });
  if (type === 'time')
    return arrow.makeData({
      ...shape,
      type: new arrow.TimeNanosecond(),
      data: values.map((micros) => micros * 1000n),
    });
  if (type !== 'binary') return undefined;
  const texts = columnValues(column).map((text) => (text ?? '') as string);
  const valueOffsets = new Int32Array(texts.length + 1);
  texts.forEach(({ length }, row) => (valueOffsets[row + 1] = valueOffsets[row]! + length));
  return arrow.makeData({
    ...shape,
    type: new arrow.Binary(),
    data: Buffer.from(texts.join(''), 'latin1'),
    valueOffsets,
  });
}

/** Arrow wants a map's keys to say that none is missing. */
function encodeStruct(column: StructColumn, { fields }: StructType, shape: Shape, isEntry = false) {
  const children = column.fields.map((field, i) => encodeColumn(field, fields[i]!.type));
  const named = children.map(
    (child, i) => new arrow.Field(fields[i]!.name, child.type, !isEntry || i > 0),
  );
  return arrow.makeData({ ...shape, type: new arrow.Struct(named), children });
}

function encodeList(
  { items, offsets: valueOffsets }: ListColumn,
  type: SqlType,
  shape: Shape,
): arrow.Data {
  if (isMap(type)) {
    const child = encodeStruct(
      items as StructColumn,
      itemType(type) as StructType,
      { length: columnLength(items), nullBitmap: null },
      true,
    );
    return arrow.makeData({
      ...shape,
      type: new arrow.Map_(
        new arrow.Field('entries', child.type as arrow.Map_['childType'], false),
      ),
      valueOffsets,
      child,
    });
  }
  const child = encodeColumn(items, itemType(type));
  return arrow.makeData({
    ...shape,
    type: new arrow.List(new arrow.Field('element', child.type, true)),
    valueOffsets,
    child,
  });
}

function encodeColumn(column: Column, type: SqlType): arrow.Data {
  const shape = {
    length: columnLength(column),
    nullBitmap: column.nulls && packBits(column.nulls, 1),
  };
  const converted = encodeConverted(column, type, shape);
  if (converted) return converted;
  if (column.kind === 'list') return encodeList(column, type, shape);
  if (column.kind === 'struct') return encodeStruct(column, type as StructType, shape);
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
  if (isInterval(type))
    return arrow.makeData({ ...shape, type: new arrow.DurationMicrosecond(), data });
  return isTimestamp(type)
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
