// The arrays that kernels make their columns from.
import { BATCH_ROWS, type Column, type Dictionary, type TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';

/** 1 where any of the columns is missing. */
export function anyMissing(columns: readonly Column[], scratch: Arena): Uint8Array | null {
  let merged: Uint8Array | null = null;
  for (const { nulls } of columns) {
    if (nulls) merged = merged && merged !== nulls ? either(merged, nulls, scratch) : nulls;
  }
  return merged;
}

function either(a: Uint8Array, b: Uint8Array, scratch: Arena): Uint8Array {
  const result = scratch.octets(a.length);
  vectorKernels().eitherFlags(a, b, a.length, result);
  return result;
}

export function flipped(flags: Uint8Array, scratch: Arena): Uint8Array {
  const result = scratch.octets(flags.length);
  vectorKernels().flipFlags(flags, flags.length, result);
  return result;
}

let counting = new Int32Array(0);

/** 0, 1, 2…, in memory that every caller shares. */
export function sequence(length: number): Int32Array {
  if (counting.length < length) {
    counting = new Int32Array(Math.max(length * 2, BATCH_ROWS));
    for (let i = 0; i < counting.length; i++) counting[i] = i;
  }
  return counting.subarray(0, length);
}

/** Whether the codes came from `sequence`, so that no two rows share an entry. */
export function isSequence(codes: Int32Array): boolean {
  return codes.buffer === counting.buffer;
}

/** Text with one row for each entry. */
export function entriesAsRows(dictionary: Dictionary, nulls: Uint8Array | null): TextColumn {
  return { kind: 'text', codes: sequence(dictionarySize(dictionary)), dictionary, nulls };
}

/** Bytes that are not zeroed first, for a caller that writes all it goes on to use. */
export function uninitialisedBytes(length: number): Uint8Array {
  return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
}
