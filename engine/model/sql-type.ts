// The engine's types. They are plain data, as plans are: a word where a type has no parts, and an
// object where it has. What users and programs are told of a type is in data-type.ts.
import { isWhole, type DataType, type Field, type ScalarType } from './data-type.ts';
import { PLAIN_TYPES, typeOfText, type IntervalUnit } from './type-text.ts';

export { isWhole };

/**
 * `integer` is Spark's BIGINT. The narrower ones also hold 64 bits, so that a value which outgrows
 * its width is kept, where Spark would fail. Only the `try_` functions hold a value to its width.
 */
export type WholeType = 'int8' | 'int16' | 'int32' | 'integer';

/**
 * `void` is the type of a bare NULL. `timestamp` is Spark's TIMESTAMP in a session in UTC.
 * `calendar-interval` counts months, days and microseconds apart, as `make_interval` does.
 */
export type PlainType =
  | ScalarType
  | WholeType
  | 'void'
  | 'float32'
  | 'binary'
  | 'time'
  | 'timestamp_ntz'
  | 'calendar-interval';

export interface DecimalType {
  kind: 'decimal';
  precision: number;
  scale: number;
}

/** A count of months if its units are years and months, and otherwise of microseconds. */
export interface IntervalType {
  kind: 'interval';
  from: IntervalUnit;
  to: IntervalUnit;
}

export interface ArrayType {
  kind: 'array';
  item: SqlType;
}

export interface MapType {
  kind: 'map';
  key: SqlType;
  value: SqlType;
}

export interface StructType {
  kind: 'struct';
  fields: readonly SqlField[];
}

export type NestedType = ArrayType | MapType | StructType;

/** Two of these are compared with `sameType`, never with `===`. */
export type SqlType = PlainType | DecimalType | IntervalType | NestedType;

export interface SqlField {
  name: string;
  type: SqlType;
}

export function arrayOf(item: SqlType): ArrayType {
  return { kind: 'array', item };
}

export function decimalOf(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function intervalOf(from: IntervalUnit, to = from): IntervalType {
  return { kind: 'interval', from, to };
}

export function mapOf(key: SqlType, value: SqlType): MapType {
  return { kind: 'map', key, value };
}

export function structOf(fields: readonly SqlField[]): StructType {
  return { kind: 'struct', fields };
}

const kindOf = (type: SqlType) => (typeof type === 'object' ? type.kind : type);

export const isArray = (type: SqlType): type is ArrayType => kindOf(type) === 'array';
export const isMap = (type: SqlType): type is MapType => kindOf(type) === 'map';
export const isStruct = (type: SqlType): type is StructType => kindOf(type) === 'struct';
export const isDecimal = (type: SqlType): type is DecimalType => kindOf(type) === 'decimal';
export const isInterval = (type: SqlType): type is IntervalType => kindOf(type) === 'interval';
export const isFloating = (type: SqlType) => type === 'number' || type === 'float32';
export const isTimestamp = (type: SqlType) => type === 'timestamp' || type === 'timestamp_ntz';

export function isYearMonth(type: SqlType): boolean {
  return isInterval(type) && (type.from === 'year' || type.from === 'month');
}

/** Whether the type is neither an array, a map nor a struct. */
export function isScalar(type: SqlType): type is Exclude<SqlType, NestedType> {
  return !isArray(type) && !isMap(type) && !isStruct(type);
}

/** The types directly inside a type. */
export function partsOf(type: SqlType): SqlType[] {
  if (isArray(type)) return [type.item];
  if (isMap(type)) return [type.key, type.value];
  return isStruct(type) ? type.fields.map((field) => field.type) : [];
}

/** A type of the same shape, with other types directly inside it. */
export function withParts(type: NestedType, parts: readonly SqlType[]): NestedType {
  if (isArray(type)) return arrayOf(parts[0]!);
  if (isMap(type)) return mapOf(parts[0]!, parts[1]!);
  return structOf(type.fields.map(({ name }, i) => ({ name, type: parts[i]! })));
}

/** Whether the type is `part`, or has it inside. */
export function hasType(type: SqlType, part: PlainType | ((type: SqlType) => boolean)): boolean {
  const isIt = typeof part === 'function' ? part(type) : type === part;
  return isIt || partsOf(type).some((inner) => hasType(inner, part));
}

/** The type of an array's items or of a map's entries, or any other type itself. */
export function itemType(type: SqlType): SqlType {
  if (!isMap(type)) return isArray(type) ? type.item : type;
  return structOf([
    { name: 'key', type: type.key },
    { name: 'value', type: type.value },
  ]);
}

export function sameType(a: SqlType, b: SqlType): boolean {
  if (typeof a === 'string') return typeof b === 'string' && a === b;
  return typeof b !== 'string' && sqlTypeName(a) === sqlTypeName(b);
}

const fieldName = (name: string) =>
  /^\w+$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;

/** Spark's exact name for a type, which `typeOfText` reads back. */
export function sqlTypeName(type: SqlType): string {
  if (typeof type === 'string') return PLAIN_TYPES[type][0];
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'interval':
      return `interval ${type.from}${type.to === type.from ? '' : ` to ${type.to}`}`;
    case 'struct':
      return `struct<${type.fields.map((f) => `${fieldName(f.name)}:${sqlTypeName(f.type)}`).join()}>`;
    default:
      return `${type.kind}<${partsOf(type).map(sqlTypeName).join()}>`;
  }
}

/** The word for a type in results and messages. */
export function typeWord(type: SqlType): DataType {
  if (isWhole(type)) return 'integer';
  if (type === 'float32' || isDecimal(type)) return 'number';
  if (type === 'void') return 'text';
  if (type === 'timestamp_ntz') return 'timestamp';
  if (type === 'calendar-interval') return 'interval';
  if (isArray(type)) return `array<${typeWord(type.item)}>`;
  return typeof type === 'string' ? type : type.kind;
}

/** The type that a word alone stands for, where a field has no `sqlType`. */
export function typeOfWord(word: DataType): SqlType {
  const item = /^array<(.*)>$/.exec(word)?.[1];
  return item === undefined ? (word as ScalarType) : arrayOf(typeOfWord(item as DataType));
}

/** Fields as users and programs see them. */
export function describeFields(fields: readonly SqlField[]): Field[] {
  return fields.map(({ name, type }) => ({
    name,
    type: typeWord(type),
    sqlType: sqlTypeName(type),
  }));
}

export function typeOfField({ type, sqlType }: Omit<Field, 'name'>): SqlType {
  const isUsual = type in PLAIN_TYPES && sqlType === sqlTypeName(type as PlainType);
  const exact = sqlType === undefined || isUsual ? undefined : typeOfText(sqlType);
  return exact !== undefined && typeWord(exact) === type ? exact : typeOfWord(type);
}

/** The reverse of `describeFields`. */
export function sqlFields(fields: readonly Field[]): SqlField[] {
  return fields.map((field) => ({ name: field.name, type: typeOfField(field) }));
}
