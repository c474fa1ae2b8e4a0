// How each type is written: its elements in the file's schema, and its values as the writer takes them.
import type { SchemaElement } from 'hyparquet-writer';
import type { Integer, Value } from '../../columns/batch.ts';
import { toCell } from '../../columns/cells.ts';
import { storageOf } from '../../columns/storage.ts';
import { fail } from '../../expressions/failure.ts';
import { fitsWidth } from '../../expressions/integers.ts';
import {
  isArray,
  isDecimal,
  isInterval,
  isMap,
  isStruct,
  isWhole,
  sqlTypeName,
  type PlainType,
  type SqlField,
  type SqlType,
} from '../../model/sql-type.ts';
import { distinctNames } from '../typed/names.ts';

type Element = Omit<SchemaElement, 'name'>;

const TEXT: Element = {
  type: 'BYTE_ARRAY',
  converted_type: 'UTF8',
  logical_type: { type: 'STRING' },
};

// No converted type, which would mean an instant: Spark reads this as TIMESTAMP_NTZ.
const TIMESTAMP: Element = {
  type: 'INT64',
  logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MICROS' },
};

/** Every whole number gets 64 bits, since one may have outgrown its width. Intervals are their text. */
const ELEMENTS: Record<PlainType, Element> = {
  text: TEXT,
  void: TEXT,
  'calendar-interval': TEXT,
  binary: { type: 'BYTE_ARRAY' },
  int8: { type: 'INT64' },
  int16: { type: 'INT64' },
  int32: { type: 'INT64' },
  integer: { type: 'INT64' },
  float32: { type: 'FLOAT' },
  number: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  date: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
  time: { type: 'INT64', logical_type: { type: 'TIME', isAdjustedToUTC: false, unit: 'MICROS' } },
  timestamp: TIMESTAMP,
  timestamp_ntz: TIMESTAMP,
};

/** Where Spark is to read back the very types that were written. */
const EXACT_ELEMENTS: typeof ELEMENTS = {
  ...ELEMENTS,
  int8: { type: 'INT32', converted_type: 'INT_8' },
  int16: { type: 'INT32', converted_type: 'INT_16' },
  int32: { type: 'INT32' },
  timestamp: {
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
  },
};

export function elementsOfFields(fields: readonly SqlField[], isExact = false): SchemaElement[] {
  return distinctNames(fields).flatMap((name, i) => elementsOf(name, fields[i]!.type, isExact));
}

function elementsOf(
  name: string,
  type: SqlType,
  isExact: boolean,
  repetition: 'OPTIONAL' | 'REQUIRED' = 'OPTIONAL',
): SchemaElement[] {
  const own = { name, repetition_type: repetition };
  if (typeof type === 'string') return [{ ...own, ...(isExact ? EXACT_ELEMENTS : ELEMENTS)[type] }];
  switch (type.kind) {
    case 'interval':
      return [{ ...own, ...TEXT }];
    case 'decimal': {
      const { precision, scale } = type;
      const stored: Element =
        storageOf(type) === 'long'
          ? { type: 'INT64' }
          : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 };
      return [
        {
          ...own,
          ...stored,
          converted_type: 'DECIMAL',
          logical_type: { type: 'DECIMAL', precision, scale },
          precision,
          scale,
        },
      ];
    }
    case 'struct':
      if (type.fields.length === 0) return [{ ...own, ...TEXT }];
      return [
        { ...own, num_children: type.fields.length },
        ...elementsOfFields(type.fields, isExact),
      ];
    case 'array':
      return [
        { ...own, converted_type: 'LIST', num_children: 1 },
        { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
        ...elementsOf('element', type.item, isExact),
      ];
    case 'map':
      return [
        { ...own, converted_type: 'MAP', num_children: 1 },
        { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 },
        ...elementsOf('key', type.key, isExact, 'REQUIRED'),
        ...elementsOf('value', type.value, isExact),
      ];
  }
}

type Conversion = (value: never) => unknown;

function presentValue(type: SqlType, isExact: boolean): Conversion {
  const inner = (part: SqlType) => writtenValue(part, isExact);
  if (isExact && isWhole(type) && type !== 'integer')
    return (value: Integer) =>
      fitsWidth(value, type)
        ? value
        : fail(`${value} does not fit in ${sqlTypeName(type)}. Cast the column to bigint.`);
  if (isInterval(type) || type === 'calendar-interval')
    return (value: Value) => toCell(value, type);
  if (type === 'binary') return (bytes: string) => Buffer.from(bytes, 'latin1');
  if (isDecimal(type) || storageOf(type) === 'long') return (value: Integer) => BigInt(value);
  if (isArray(type)) {
    const item = inner(type.item);
    return (items: Value[]) => items.map(item);
  }
  if (isMap(type)) {
    const [key, value] = [inner(type.key), inner(type.value)];
    return (entries: Value[][]) =>
      new Map(entries.map((entry) => [key(entry[0]!), value(entry[1]!)]));
  }
  if (!isStruct(type)) return (value) => value;
  if (type.fields.length === 0) return () => '{}';
  const fields = distinctNames(type.fields).map(
    (name, i) => [name, inner(type.fields[i]!.type)] as const,
  );
  return (values: Value[]) =>
    Object.fromEntries(fields.map(([name, convert], i) => [name, convert(values[i]!)]));
}

export function writtenValue(type: SqlType, isExact = false): (value: Value) => unknown {
  const convert = presentValue(type, isExact);
  return (value) => (value === null ? null : convert(value as never));
}
