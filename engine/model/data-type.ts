// Types and values as users and programs see them. The engine's own types are in sql-type.ts.
import type { SqlType } from './sql-type.ts';

export const SCALAR_TYPES = ['text', 'integer', 'number', 'boolean', 'date', 'timestamp'] as const;

export type ScalarType = (typeof SCALAR_TYPES)[number];

/** The word for a type. */
export type DataType = ScalarType | `array<${ScalarType}>`;

export interface Field {
  name: string;
  type: DataType;
  /** Spark's exact name for the type. A result's fields have it. */
  sqlType?: string;
}

/** A field whose type needs no more than its word, as those of text files do. */
export type ScalarField = { name: string; type: ScalarType };

/** A value as JSON results spell it: dates, NaN and integers past 2^53 are strings. */
export type Cell = null | boolean | number | string | Cell[];

export function isNumeric(type: DataType | SqlType): type is 'integer' | 'number' {
  return type === 'integer' || type === 'number';
}
