// Generated from text-table.kernel.as.ts, where the functions are described.
import { kernelModule, KernelRecord, type Address } from '../../module.ts';

export class Strings extends KernelRecord {
  static readonly BYTES = 40;
  get slots(): number { return this.view.getUint32(0, true); }
  set slots(value: number) { this.view.setUint32(0, value, true); }
  get slotBits(): number { return this.view.getUint32(4, true); }
  set slotBits(value: number) { this.view.setUint32(4, value, true); }
  get keys(): number { return this.view.getUint32(8, true); }
  set keys(value: number) { this.view.setUint32(8, value, true); }
  get offsets(): number { return this.view.getUint32(12, true); }
  set offsets(value: number) { this.view.setUint32(12, value, true); }
  get bytes(): number { return this.view.getUint32(16, true); }
  set bytes(value: number) { this.view.setUint32(16, value, true); }
  get entries(): number { return this.view.getUint32(20, true); }
  set entries(value: number) { this.view.setUint32(20, value, true); }
  get entriesCapacity(): number { return this.view.getUint32(24, true); }
  set entriesCapacity(value: number) { this.view.setUint32(24, value, true); }
  get bytesCapacity(): number { return this.view.getUint32(28, true); }
  set bytesCapacity(value: number) { this.view.setUint32(28, value, true); }
  get keylessRows(): number { return this.view.getUint32(32, true); }
  set keylessRows(value: number) { this.view.setUint32(32, value, true); }
  get emptyRows(): number { return this.view.getUint32(36, true); }
  set emptyRows(value: number) { this.view.setUint32(36, value, true); }
}

export interface TextTableKernels {
  appendText: (table: Strings, spans: Uint32Array, row: number, rows: number, codes: Int32Array, empties: Uint8Array | null) => number;
  entrySpans: (text: Address, offsets: Int32Array, codes: Int32Array, count: number, spans: Uint32Array) => void;
  internText: (table: Strings, spans: Uint32Array, missed: Uint32Array, miss: number, misses: number, adds: boolean | 0 | 1, codes: Int32Array, empties: Uint8Array | null) => number;
  rehash: (table: Strings) => void;
  lookUpText: (table: Strings, spans: Uint32Array, rows: number, codes: Int32Array, missed: Uint32Array) => number;
}

export const textTableKernels = kernelModule<TextTableKernels>('text-table', ['appendText', 'internText', 'lookUpText']);
