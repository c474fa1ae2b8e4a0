// Generated from parquet.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../../../kernels/module.ts';

export interface ParquetKernels {
  inflateZstd: (from: Address, length: number, to: Address, size: number) => 0 | 1;
  inflateSnappy: (from: Address, length: number, start: Address, size: number) => 0 | 1;
  inflateLz4: (from: Address, length: number, start: Address, size: number) => 0 | 1;
  readRuns: (from: Address, length: number, width: number, count: number, values: Int32Array) => 0 | 1;
  greatestWord: (values: Int32Array, count: number) => number;
  readDeltas: (from: Address, length: number, count: number, values: BigInt64Array) => number;
  joinPlainBytes: (from: Address, length: number, count: number, bytes: Address, offsets: Int32Array) => 0 | 1;
  flagUndefined: (levels: Int32Array, count: number, defined: number, nulls: Uint8Array) => number;
  placePresent: (nulls: Uint8Array, count: number, places: Int32Array) => void;
  readBigEndian: (from: Address, width: number, count: number, values: BigInt64Array) => void;
  toMicroseconds: (from: BigInt64Array, count: number, isMilliseconds: boolean | 0 | 1, to: BigInt64Array) => void;
  readInt96: (from: Address, count: number, micros: BigInt64Array) => void;
}

export const parquetKernels = kernelModule<ParquetKernels>('parquet', ['greatestWord']);
