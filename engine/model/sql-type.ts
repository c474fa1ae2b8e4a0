// The engine's types. They are plain data, as plans are: a word where a type has no parts, and an
// object where it has. What users and programs are told of a type is in data-type.ts.
import { SCALAR_TYPES, type DataType, type Field, type ScalarType } from './data-type.ts';

export interface ArrayType {
  kind: 'array';
  item: SqlType;
}

export interface DecimalType {
  kind: 'decimal';
  precision: number;
  scale: number;
}

export interface StructType {
  kind: 'struct';
  fields: readonly SqlField[];
}

/** Two of these are compared with `sameType`, never with `===`. */
export type SqlType = ScalarType | DecimalType | ArrayType | StructType;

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

export function structOf(fields: readonly SqlField[]): StructType {
  return { kind: 'struct', fields };
}

/** The types directly inside a type. */
export function partsOf(type: SqlType): SqlType[] {
  if (isArray(type)) return [type.item];
  return isScalar(type) || type.kind === 'decimal' ? [] : type.fields.map((field) => field.type);
}

export function isArray(type: SqlType): type is ArrayType {
  return typeof type === 'object' && type.kind === 'array';
}

export function isScalar(type: SqlType | DataType): type is ScalarType {
  return (SCALAR_TYPES as readonly unknown[]).includes(type);
}

/** Whether the type is `part`, or has it inside. */
export function hasType(type: SqlType, part: ScalarType): boolean {
  return type === part || partsOf(type).some((inner) => hasType(inner, part));
}

/** The type of an array's items, or any other type itself. */
export function itemType(type: SqlType): SqlType {
  return isArray(type) ? type.item : type;
}

export function sameType(a: SqlType, b: SqlType): boolean {
  return isScalar(a) ? a === b : sqlTypeName(a) === sqlTypeName(b);
}

const SPARK_NAMES: Record<ScalarType, string> = {
  text: 'string',
  integer: 'bigint',
  number: 'double',
  boolean: 'boolean',
  date: 'date',
  timestamp: 'timestamp_ntz',
};

/** Spark's exact name for a type. */
export function sqlTypeName(type: SqlType): string {
  if (isScalar(type)) return SPARK_NAMES[type];
  if (type.kind === 'decimal') return `decimal(${type.precision},${type.scale})`;
  if (type.kind === 'array') return `array<${sqlTypeName(type.item)}>`;
  return `struct<${type.fields.map(({ name, type }) => `${name}:${sqlTypeName(type)}`).join()}>`;
}

/** The word for a type in results and messages. */
export function typeWord(type: SqlType): DataType {
  if (isScalar(type)) return type;
  if (type.kind === 'decimal') return 'number';
  return (isArray(type) ? `array<${typeWord(type.item)}>` : type.kind) as DataType;
}

/** The type that a word alone stands for. */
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

/** The reverse of `describeFields`, for the types that SQL and files give: each has a word of its own. */
export function sqlFields(fields: readonly Field[]): SqlField[] {
  return fields.map(({ name, type }) => ({ name, type: typeOfWord(type) }));
}
