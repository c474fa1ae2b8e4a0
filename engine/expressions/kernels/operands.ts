import { isStoredAsNumbers } from '../../columns/storage.ts';
import type { Values } from '../../kernels/bytes.ts';
import type { Call } from '../entry.ts';
import type { Expression } from '../tree.ts';

export const VECTOR_BYTES = 16;

/** A column of numbers as a kernel takes it. Of a constant, only the first vector is read. */
export function operandOf(argument: Expression, values: Values): [values: Values, step: number] {
  if (argument.kind !== 'literal') return [values, VECTOR_BYTES];
  return [values.subarray(0, VECTOR_BYTES / values.BYTES_PER_ELEMENT), 0];
}

/** Whether a call's arguments are all stored as numbers, and not all constants. */
export function hasNumberColumn({ args }: Call): boolean {
  return (
    args.every(({ type }) => isStoredAsNumbers(type)) && args.some(({ kind }) => kind !== 'literal')
  );
}
