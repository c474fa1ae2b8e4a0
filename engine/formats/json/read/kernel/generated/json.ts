// Generated from json.kernel.as.ts, where the functions are described.
import { kernelModule, KernelRecord, type Address } from '../../../../../kernels/module.ts';

export class RecordCursor extends KernelRecord {
  static readonly BYTES = 16;
  get at(): number { return this.view.getUint32(0, true); }
  set at(value: number) { this.view.setUint32(0, value, true); }
  get rows(): number { return this.view.getUint32(4, true); }
  set rows(value: number) { this.view.setUint32(4, value, true); }
  get room(): number { return this.view.getUint32(8, true); }
  set room(value: number) { this.view.setUint32(8, value, true); }
  get objects(): number { return this.view.getUint32(12, true); }
  set objects(value: number) { this.view.setUint32(12, value, true); }
}

export class KnownPlace extends KernelRecord {
  static readonly BYTES = 64;
  get seen(): number { return this.view.getUint32(0, true); }
  set seen(value: number) { this.view.setUint32(0, value, true); }
  get output(): number { return this.view.getUint32(4, true); }
  set output(value: number) { this.view.setUint32(4, value, true); }
  get key(): number { return this.view.getUint32(8, true); }
  set key(value: number) { this.view.setUint32(8, value, true); }
  get keyLength(): number { return this.view.getUint32(12, true); }
  set keyLength(value: number) { this.view.setUint32(12, value, true); }
  get child(): number { return this.view.getUint32(16, true); }
  set child(value: number) { this.view.setUint32(16, value, true); }
  get sibling(): number { return this.view.getUint32(20, true); }
  set sibling(value: number) { this.view.setUint32(20, value, true); }
  get first(): number { return this.view.getUint32(24, true); }
  set first(value: number) { this.view.setUint32(24, value, true); }
  get next(): number { return this.view.getUint32(28, true); }
  set next(value: number) { this.view.setUint32(28, value, true); }
  get item(): number { return this.view.getUint32(32, true); }
  set item(value: number) { this.view.setUint32(32, value, true); }
  get entry(): number { return this.view.getUint32(36, true); }
  set entry(value: number) { this.view.setUint32(36, value, true); }
  get owner(): number { return this.view.getUint32(40, true); }
  set owner(value: number) { this.view.setUint32(40, value, true); }
  get values(): number { return this.view.getUint32(44, true); }
  set values(value: number) { this.view.setUint32(44, value, true); }
  get nulls(): number { return this.view.getUint32(48, true); }
  set nulls(value: number) { this.view.setUint32(48, value, true); }
  get count(): number { return this.view.getUint32(52, true); }
  set count(value: number) { this.view.setUint32(52, value, true); }
  get room(): number { return this.view.getUint32(56, true); }
  set room(value: number) { this.view.setUint32(56, value, true); }
  get keys(): number { return this.view.getUint32(60, true); }
  set keys(value: number) { this.view.setUint32(60, value, true); }
}

export interface JsonKernels {
  takeRecords: (cursor: RecordCursor, end: Address, root: KnownPlace, layout: number, isFinal: boolean | 0 | 1) => number;
}

export const jsonKernels = kernelModule<JsonKernels>('json', []);
