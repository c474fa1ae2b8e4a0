// Generated from pairs.kernel.as.ts, where the functions are described.
import { kernelModule, KernelRecord, type Address } from '../../../../kernels/module.ts';

export class Texts extends KernelRecord {
  static readonly BYTES = 12;
  get codes(): number { return this.view.getUint32(0, true); }
  set codes(value: number) { this.view.setUint32(0, value, true); }
  get offsets(): number { return this.view.getUint32(4, true); }
  set offsets(value: number) { this.view.setUint32(4, value, true); }
  get bytes(): number { return this.view.getUint32(8, true); }
  set bytes(value: number) { this.view.setUint32(8, value, true); }
}

export interface PairsKernels {
  splitItems: (json: Uint8Array, length: number, offsets: Int32Array) => number;
  listOtherKeys: (bytes: Uint8Array, offsets: Int32Array, count: number, listed: Int32Array) => number;
  writeSortKeys: (bytes: Uint8Array, offsets: Int32Array, count: number, others: Address, otherOffsets: Int32Array, out: Uint8Array, outOffsets: Int32Array) => number;
  writeRuns: (keys: Texts, values: Texts, row: number, rows: number, mostKeys: number, mostBytes: number, out: Address, written: Int32Array) => number;
}

export const pairsKernels = kernelModule<PairsKernels>('pairs', []);
