// Generated from vector.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../module.ts';

export interface VectorKernels {
  clear: (start: Address, bytes: Address) => void;
  copy: (to: Address, from: Address, bytes: Address) => void;
  intsToLongs: (from: Int32Array, rows: number, to: BigInt64Array) => void;
  intsToDoubles: (from: Int32Array, rows: number, to: Float64Array) => void;
  longsToInts: (from: BigInt64Array, rows: number, to: Int32Array) => void;
  longsToBytes: (from: BigInt64Array, rows: number, to: Uint8Array) => void;
  longsToDoubles: (from: BigInt64Array, rows: number, to: Float64Array) => void;
  doublesToLongs: (from: Float64Array, rows: number, to: BigInt64Array) => void;
  doublesToInts: (from: Float64Array, rows: number, to: Int32Array) => void;
  significantBits: (values: BigInt64Array, rows: number) => number;
  joinHalves: (upper: BigInt64Array, lower: BigInt64Array, nulls: Uint8Array | null, rows: number, to: BigInt64Array) => 0 | 1;
  splitHalves: (from: BigInt64Array, rows: number, upper: BigInt64Array, lower: BigInt64Array) => void;
  eitherFlags: (a: Uint8Array, b: Uint8Array, rows: number, to: Uint8Array) => void;
  flipFlags: (from: Uint8Array, rows: number, to: Uint8Array) => void;
  listFlagged: (flags: Uint8Array, wanted: number, nulls: Uint8Array | null, rows: number, listed: Int32Array) => number;
  fillFlagged: (flags: Uint8Array, rows: number, word: number, lane: Int32Array) => void;
  connectNulls: (rows: Int32Array, count: number, left: Uint8Array | null, right: Uint8Array | null, values: Uint8Array, decisive: number, nulls: Uint8Array) => void;
  hasFlag: (flags: Uint8Array, rows: number) => 0 | 1;
  flagsToBits: (flags: Uint8Array, nulls: Uint8Array | null, rows: number, words: Uint32Array) => void;
  connectFlags: (a: Uint8Array, b: Uint8Array, decisive: boolean | 0 | 1, rows: number, to: Uint8Array) => void;
  flagRows: (rows: Int32Array, count: number, flags: Uint8Array) => void;
  boundInts: (values: Int32Array, count: number, bounds: Int32Array) => void;
  gatherInts: (from: Int32Array, rows: Int32Array, count: number, to: Int32Array) => void;
  gatherValues: (from: Address, width: number, rows: Int32Array, count: number, to: Address) => void;
  scatterValues: (from: Address, width: number, places: Int32Array, count: number, to: Address) => void;
  gatherLane: (tuples: Int32Array, width: number, count: number, lane: Int32Array) => void;
  gatherStrided: (from: Float64Array, stride: number, count: number, to: Float64Array) => void;
  fillSequence: (to: Int32Array, first: number, count: number) => void;
  repeatGroups: (groups: Int32Array, offsets: Int32Array, lists: number, to: Int32Array) => void;
  orderByGroup: (groups: Int32Array, count: number, groupCount: number, starts: Int32Array, rows: Int32Array) => void;
  placeByGroup: (groups: Int32Array, count: number, groupCount: number, starts: Int32Array) => void;
  renumberCodes: (codes: Int32Array, count: number, numbers: Int32Array, used: Int32Array) => number;
  measureEntries: (offsets: Int32Array, entries: Int32Array, count: number, newOffsets: Int32Array) => void;
  copyEntries: (text: Address, starts: Int32Array, count: number, offsets: Int32Array, to: Address) => void;
  shiftInts: (values: Int32Array, count: number, shift: number) => void;
  listGrouped: (groups: Int32Array, rows: number, listed: Int32Array) => number;
  listOwners: (offsets: Int32Array, list: number, start: number, end: number, owners: Int32Array) => number;
  listItemRows: (starts: Int32Array, offsets: Int32Array, lists: number, listed: Int32Array) => void;
  unitsToBytes: (text: Address, offsets: Int32Array, count: number) => 0 | 1;
}

export const vectorKernels = kernelModule<VectorKernels>('vector', []);
