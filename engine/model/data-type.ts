// Types and values as users and programs see them. The engine's own types are in sql-type.ts.
import type { SqlType, WholeType } from './sql-type.ts';

/** The types that a column of a text file, or a parameter, can have. */
export const SCALAR_TYPES = ['text', 'integer', 'number', 'boolean', 'date', 'timestamp'] as const;

export type ScalarType = (typeof SCALAR_TYPES)[number];

/** The word for a type. */
export type DataType =
  ScalarType | 'binary' | 'time' | 'interval' | 'struct' | 'map' | `array<${string}>`;

export interface Field {
  name: string;
  type: DataType;
  /** Spark's exact name for the type. A result's fields have it. */
  sqlType?: string;
}

/** A field whose type needs no more than its word, as those of text files do. */
export type ScalarField = { name: string; type: ScalarType };

/** A value as JSON results spell it: dates, NaN and numbers that a double would change are strings. */
export type Cell = null | boolean | number | string | Cell[] | { [key: string]: Cell };

export function isWhole(type: DataType | SqlType): type is WholeType {
  return type === 'integer' || type === 'int32' || type === 'int16' || type === 'int8';
}

export function isNumeric(type: DataType | SqlType): boolean {
  if (typeof type === 'object') return type.kind === 'decimal';
  return isWhole(type) || type === 'number' || type === 'float32';
}

export function isScalarWord(type: DataType | SqlType): type is ScalarType {
  return (SCALAR_TYPES as readonly unknown[]).includes(type);
}

/** Of such a column, a profile counts only the missing values. */
export function isNestedWord(type: DataType): boolean {
  return type === 'struct' || type === 'map' || type.startsWith('array<');
}
