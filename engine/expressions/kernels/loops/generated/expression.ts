// Generated from expression.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../../kernels/module.ts';

export interface ExpressionKernels {
  combineDoubles: (operator: number, a: Address, aStep: number, b: Address, bStep: number, nulls: Uint8Array | null, rows: number, out: Float64Array) => 0 | 1;
  combineLongs: (operator: number, a: Address, aStep: number, b: Address, bStep: number, nulls: Uint8Array | null, rows: number, out: BigInt64Array) => 0 | 1;
  countLongs: (first: bigint, step: bigint, count: number, out: BigInt64Array) => void;
  compareDoubles: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  compareLongs: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  compareInts: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  split: (text: Address, offsets: Address, rows: number, setAddress: Address, joinsRuns: boolean | 0 | 1, tokens: Address, tokenOffsets: Address) => number;
}

export const expressionKernels = kernelModule<ExpressionKernels>('expression', []);
