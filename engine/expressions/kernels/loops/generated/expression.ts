// Generated from expression.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../../kernels/module.ts';

export interface ExpressionKernels {
  combineDoubles: (operator: number, a: Address, aStep: number, b: Address, bStep: number, nulls: Uint8Array | null, rows: number, out: Float64Array) => 0 | 1;
  combineLongs: (operator: number, a: Address, aStep: number, b: Address, bStep: number, nulls: Uint8Array | null, rows: number, out: BigInt64Array) => 0 | 1;
  countLongs: (first: bigint, step: bigint, count: number, out: BigInt64Array) => void;
  shiftLongs: (values: BigInt64Array, counts: BigInt64Array, shift: number, isNarrow: boolean | 0 | 1, rows: number, results: BigInt64Array) => void;
  xxhashPieces: (bytes: Uint8Array, starts: Int32Array, ends: Int32Array, rows: Int32Array, count: number, hashes: BigInt64Array) => void;
  compareDoubles: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  compareLongs: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  compareInts: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  split: (text: Address, offsets: Address, rows: number, setAddress: Address, joinsRuns: boolean | 0 | 1, tokens: Address, tokenOffsets: Address) => number;
  countSteps: (values: BigInt64Array, rows: number, unit: number, cycle: number, factor: bigint, out: BigInt64Array) => void;
  flagMembers: (values: BigInt64Array, rows: number, members: BigInt64Array, count: number, out: Uint8Array) => void;
  chooseValues: (flags: Uint8Array, chosen: Address, step: number, rows: number, out: BigInt64Array) => void;
  flagOutcome: (values: Uint8Array, nulls: Uint8Array | null, wanted: number, rows: number, out: Uint8Array) => void;
  matchParts: (text: Address, offsets: Int32Array, entries: number, parts: Address, bounds: Int32Array, count: number, out: Uint8Array) => void;
  flagBefore: (text: Address, offsets: Int32Array, entries: number, other: Address, length: number, orEqual: boolean | 0 | 1, out: Uint8Array) => void;
  countCharacters: (text: Address, offsets: Int32Array, entries: number, out: BigInt64Array) => void;
  cutCharacters: (text: Address, offsets: Int32Array, entries: number, skipped: number, taken: number, to: Address, ends: Int32Array) => void;
  cutParts: (text: Address, offsets: Int32Array, entries: number, delimiter: Address, width: number, skipped: number, to: Address, ends: Int32Array) => void;
  flipCase: (from: Address, bytes: number, first: number, to: Address) => 0 | 1;
  flagTexts: (text: Address, offsets: Int32Array, entries: number, members: Address, bounds: Int32Array, count: number, out: Uint8Array) => void;
  flagEmptyEntries: (offsets: Int32Array, entries: number, out: Uint8Array) => void;
}

export const expressionKernels = kernelModule<ExpressionKernels>('expression', []);
