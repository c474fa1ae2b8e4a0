// The files of one table may have been written at different times, with columns that have since grown.
import type { Column, Integer, ListColumn, StructColumn } from '../../../columns/batch.ts';
import { columnLength } from '../../../columns/batch.ts';
import { decimalToDouble, tenTo } from '../../../columns/decimals.ts';
import { columnOf, columnValues } from '../../../columns/values.ts';
import {
  decimalOf,
  isDecimal,
  isFloating,
  isStruct,
  isTimestamp,
  isWhole,
  itemType,
  partsOf,
  sameType,
  structOf,
  withParts,
  type SqlField,
  type SqlType,
} from '../../../model/sql-type.ts';
import { repeated } from '../../typed/folder-columns.ts';

const WHOLE_DIGITS = { int8: 3, int16: 5, int32: 10, integer: 19 };

const digitsOf = (type: SqlType) =>
  isWhole(type) ? decimalOf(WHOLE_DIGITS[type], 0) : isDecimal(type) ? type : undefined;

export const indexOfName = (fields: readonly { name: string }[], name: string) =>
  fields.findIndex((field) => field.name.toLowerCase() === name.toLowerCase());

/** The fields of both, matched by name, or the first pair that has no type in common. */
export function mergeFields(a: readonly SqlField[], b: readonly SqlField[]) {
  const fields = [...a];
  const places = new Map(a.map(({ name }, i) => [name.toLowerCase(), i]));
  for (const field of b) {
    const at = places.get(field.name.toLowerCase()) ?? fields.push(field) - 1;
    const type = widerType(fields[at]!.type, field.type);
    if (!type) return { fields, clash: [fields[at]!, field] as const };
    fields[at] = { ...fields[at]!, type };
  }
  return { fields };
}

function widerType(a: SqlType, b: SqlType): SqlType | undefined {
  if (b === 'void' || sameType(a, b)) return a;
  if (a === 'void') return b;
  if (isTimestamp(a) && isTimestamp(b)) return 'timestamp';
  if (isWhole(a) && isWhole(b)) return WHOLE_DIGITS[a] > WHOLE_DIGITS[b] ? a : b;
  const [x, y] = [digitsOf(a), digitsOf(b)];
  if (x && y) {
    const scale = Math.max(x.scale, y.scale);
    const precision = Math.max(x.precision - x.scale, y.precision - y.scale) + scale;
    return precision <= 38 ? decimalOf(precision, scale) : undefined;
  }
  if ((x || isFloating(a)) && (y || isFloating(b))) return 'number';
  if (isStruct(a) && isStruct(b)) {
    const { fields, clash } = mergeFields(a.fields, b.fields);
    return clash ? undefined : structOf(fields);
  }
  if (typeof a === 'string' || typeof b === 'string' || a.kind !== b.kind) return undefined;
  if (a.kind !== 'array' && a.kind !== 'map') return undefined;
  const parts = partsOf(a).map((part, i) => widerType(part, partsOf(b)[i]!));
  return parts.every((part) => part !== undefined) ? withParts(a, parts) : undefined;
}

/** A file's column in the type that it has in the table. */
export function widen(column: Column, from: SqlType, to: SqlType): Column {
  if (sameType(from, to)) return column;
  const length = columnLength(column);
  if (from === 'void') return repeated(to, null, length);
  if (isStruct(from) && isStruct(to)) {
    const struct = column as StructColumn;
    const fields = to.fields.map(({ name, type }) => {
      const at = indexOfName(from.fields, name);
      if (at < 0) return repeated(type, null, length);
      return widen(struct.fields[at]!, from.fields[at]!.type, type);
    });
    return { ...struct, fields };
  }
  if (column.kind === 'list') {
    const items = widen(column.items, itemType(from), itemType(to));
    return { ...column, items } satisfies ListColumn;
  }
  const scale = digitsOf(from)?.scale;
  if (scale === undefined || isWhole(to)) return column;
  const convert = (digits: Integer) =>
    isDecimal(to) ? BigInt(digits) * tenTo(to.scale - scale) : decimalToDouble(digits, scale);
  return columnOf(
    to,
    columnValues(column).map((value) => (value === null ? null : convert(value as Integer))),
  );
}
