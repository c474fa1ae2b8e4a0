export const SCALAR_TYPES = ['text', 'integer', 'number', 'boolean', 'date', 'timestamp'] as const;

export type ScalarType = (typeof SCALAR_TYPES)[number];

/** Types are strings, so they compare with `===` and print as they are. */
export type DataType = ScalarType | `array<${ScalarType}>`;

export interface Field {
  name: string;
  type: DataType;
}

/** A value as JSON results spell it: dates, NaN and integers past 2^53 are strings. */
export type Cell = null | boolean | number | string | Cell[];

export function arrayOf(type: ScalarType): DataType {
  return `array<${type}>`;
}

export function isScalar(type: DataType): type is ScalarType {
  return !type.startsWith('array<');
}

/** The type of an array's items, or a scalar type itself. */
export function itemType(type: DataType): ScalarType {
  return isScalar(type) ? type : (type.slice('array<'.length, -1) as ScalarType);
}

export function isNumeric(type: DataType): type is 'integer' | 'number' {
  return type === 'integer' || type === 'number';
}
