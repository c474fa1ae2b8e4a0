// Generated from operator.kernel.as.ts, where the functions are described.
import { kernelModule, KernelRecord, type Address } from '../../../kernels/module.ts';

export class BestTexts extends KernelRecord {
  static readonly BYTES = 16;
  get bests(): number { return this.view.getUint32(0, true); }
  set bests(value: number) { this.view.setUint32(0, value, true); }
  get bytes(): number { return this.view.getUint32(4, true); }
  set bytes(value: number) { this.view.setUint32(4, value, true); }
  get used(): number { return this.view.getInt32(8, true); }
  set used(value: number) { this.view.setInt32(8, value, true); }
  get capacity(): number { return this.view.getInt32(12, true); }
  set capacity(value: number) { this.view.setInt32(12, value, true); }
}

export class PairCursor extends KernelRecord {
  static readonly BYTES = 8;
  get place(): number { return this.view.getInt32(0, true); }
  set place(value: number) { this.view.setInt32(0, value, true); }
  get done(): number { return this.view.getInt32(4, true); }
  set done(value: number) { this.view.setInt32(4, value, true); }
}

export interface OperatorKernels {
  countCandidates: (hashes: Int32Array, rows: number, candidates: Int32Array, mask: number, counts: Int32Array) => void;
  hashEntries: (text: Address, offsets: Int32Array, entries: number, hashes: Int32Array) => void;
  hashKeys: (bits: BigInt64Array, rows: number, hashes: Int32Array) => void;
  hashNulls: (nulls: Uint8Array, rows: number, hashes: Int32Array) => void;
  listInBuckets: (hashes: Int32Array, rows: number, count: number, first: number, last: number, listed: Int32Array) => number;
  mixHashes: (values: Int32Array, rows: number, isFirst: boolean | 0 | 1, seed: number, hashes: Int32Array) => void;
  sketchHashes: (hashes: Int32Array, rows: number, mask: number, registers: Uint8Array) => void;
  toBuckets: (hashes: Int32Array, rows: number, count: number) => void;
  probeTuples: (words: Int32Array, pitch: number, width: number, rows: number, slots: Int32Array, mask: number, tuples: Int32Array, size: number, adds: boolean | 0 | 1, ids: Int32Array) => number;
  rehashTuples: (tuples: Int32Array, width: number, size: number, slots: Int32Array, mask: number) => void;
  itemsToRows: (items: BigInt64Array, count: number, rows: Int32Array) => void;
  listTies: (starts: Int32Array, count: number, ties: Int32Array) => void;
  rowsToItems: (rows: Int32Array, count: number, items: BigInt64Array) => void;
  sortTies: (ties: Int32Array, items: BigInt64Array, spare: BigInt64Array, mask: number, openBits: number, open: Int32Array, settled: Int32Array) => void;
  skipRows: (groups: Int32Array, flags: Uint8Array, skipped: number, rows: number, kept: Int32Array) => void;
  countRows: (cells: Address, stride: number, groups: Int32Array, rows: number) => void;
  addToCounts: (cells: Address, stride: number, groups: Int32Array, counts: Float64Array, rows: number) => void;
  addToLongs: (cells: Address, stride: number, groups: Int32Array, amounts: BigInt64Array, rows: number) => void;
  sumSmallIntegers: (cells: Address, stride: number, groups: Int32Array, values: BigInt64Array, weight: number, rows: number) => void;
  sumIntegers: (cells: Address, stride: number, groups: Int32Array, values: BigInt64Array, weight: number, rows: number, wraps: Address) => void;
  sumNumbers: (cells: Address, stride: number, groups: Int32Array, values: Float64Array, weight: number, start: number, rows: number) => number;
  keepExtremes: (cells: Address, stride: number, groups: Int32Array, keys: BigInt64Array, isLeast: boolean | 0 | 1, isSettled: boolean | 0 | 1, rows: number) => 0 | 1;
  readExtremes: (cells: Address, stride: number, isLeast: boolean | 0 | 1, count: number, keys: BigInt64Array, nulls: Uint8Array) => 0 | 1;
  combineBits: (cells: Address, stride: number, groups: Int32Array, values: BigInt64Array, flip: bigint, isXor: boolean | 0 | 1, rows: number) => void;
  addDoubles: (sums: Float64Array, terms: Float64Array, groups: number) => void;
  divideByCounts: (sums: Float64Array, counts: Float64Array, groups: number) => void;
  hasNonZero: (values: BigInt64Array, count: number) => 0 | 1;
  flagEmpty: (counts: Float64Array, groups: number, nulls: Uint8Array) => 0 | 1;
  keepBestTexts: (table: BestTexts, sign: number, longest: number, groups: Int32Array, codes: Int32Array, text: Address, offsets: Int32Array, start: number, rows: number) => number;
  packBestTexts: (table: BestTexts, count: number, to: Address, offsets: Int32Array, nulls: Uint8Array) => void;
  countCodesInOrder: (codes: Int32Array, rows: number, used: number) => number;
  listNewCodes: (codes: Int32Array, rows: number, numbers: Int32Array, listed: Int32Array) => number;
  numberCodes: (codes: Int32Array, places: Int32Array, count: number, numbers: Int32Array) => 0 | 1;
  setKeyBits: (keys: BigInt64Array, rows: number, nulls: Uint8Array | null, least: bigint, mask: number, words: Uint32Array) => void;
  rankWords: (words: Uint32Array, count: number, ranks: Int32Array) => number;
  listKeys: (keys: BigInt64Array, rows: number, nulls: Uint8Array | null, least: bigint, span: bigint, mask: number, words: Uint32Array, listed: Int32Array) => number;
  listPackedKeys: (distances: Address, width: number, rows: number, nulls: Uint8Array | null, shift: number, limit: number, mask: number, words: Uint32Array, listed: Int32Array) => number;
  rankKeys: (keys: BigInt64Array, rows: number, least: bigint, words: Uint32Array, ranks: Int32Array, ids: Int32Array) => void;
  listPairs: (found: Int32Array, ids: Int32Array, count: number, starts: Int32Array, rows: Int32Array, cursor: PairCursor, most: number, probeRows: Int32Array, buildRows: Int32Array) => number;
  addVariance: (cells: Address, stride: number, groups: Int32Array, values: Float64Array, rows: number) => void;
  mergeVariance: (cells: Address, stride: number, groups: Int32Array, counts: Float64Array, means: Float64Array, squares: Float64Array, rows: number) => void;
  addCorrelation: (cells: Address, stride: number, groups: Int32Array, xs: Float64Array, ys: Float64Array, rows: number) => void;
  mergeCorrelation: (cells: Address, stride: number, groups: Int32Array, counts: Float64Array, xMeans: Float64Array, yMeans: Float64Array, xx: Float64Array, yy: Float64Array, xy: Float64Array, rows: number) => void;
  addShape: (cells: Address, stride: number, groups: Int32Array, values: Float64Array, rows: number) => void;
  mergeShape: (cells: Address, stride: number, groups: Int32Array, counts: Float64Array, means: Float64Array, m2: Float64Array, m3: Float64Array, m4: Float64Array, rows: number) => void;
  fillMissing: (values: BigInt64Array, nulls: Uint8Array, rows: number, value: bigint) => void;
  decimalDigits: (values: Float64Array, rows: number, unit: number, digits: BigInt64Array) => 0 | 1;
  boundDoubles: (values: Float64Array, rows: number, bounds: Float64Array) => 0 | 1;
  toDistances: (values: BigInt64Array, rows: number, least: bigint, distances: Int32Array) => void;
  toSteps: (values: BigInt64Array, rows: number, least: bigint, unit: number, distances: Int32Array) => 0 | 1;
  narrowInts: (from: Int32Array, rows: number, width: number, to: Address) => void;
  distancesToInts: (distances: Address, width: number, rows: number, least: number, values: Int32Array) => void;
  distancesToLongs: (distances: Address, width: number, rows: number, least: bigint, unit: number, values: BigInt64Array) => void;
  distancesToDoubles: (distances: Address, width: number, rows: number, least: number, unit: number, values: Float64Array) => void;
  listWithin: (distances: Address, width: number, rows: number, nulls: Uint8Array | null, low: number, span: number, listed: Int32Array) => number;
  listLongsWithin: (values: BigInt64Array, first: number, end: number, nulls: Uint8Array | null, low: bigint, span: bigint, listed: Int32Array, count: number) => number;
  summarizeDistances: (distances: Address, width: number, rows: number, summary: BigInt64Array) => void;
  scoreValues: (keys: BigInt64Array, rows: number, descending: boolean | 0 | 1, scores: BigInt64Array) => void;
  scoreNulls: (nulls: Uint8Array, rows: number, nullsFirst: boolean | 0 | 1, scores: BigInt64Array) => void;
  listContenders: (heaps: Address, size: number, groups: Int32Array, scores: BigInt64Array, rows: number, listed: Int32Array) => number;
  offerScores: (heaps: Address, size: number, isDense: boolean | 0 | 1, groups: Int32Array, scores: BigInt64Array, listed: Int32Array, count: number) => void;
  placeValues: (groups: Int32Array, values: BigInt64Array, rows: number, first: number, next: Int32Array, placed: BigInt64Array) => void;
  selectPair: (keys: BigInt64Array, start: number, end: number, target: number, group: number, lower: BigInt64Array, higher: BigInt64Array) => void;
  countDigits: (keys: BigInt64Array, rows: number, prefix: bigint, shift: number, counts: Float64Array) => void;
  leastAfter: (keys: BigInt64Array, rows: number, bound: bigint, least: bigint) => bigint;
  byteWords: (ties: Int32Array, items: BigInt64Array, values: Uint8Array, flip: number) => void;
  intWords: (ties: Int32Array, items: BigInt64Array, values: Int32Array, flip: number) => void;
  longWords: (ties: Int32Array, items: BigInt64Array, keys: BigInt64Array, least: bigint, shift: number, flip: number) => void;
  doubleWords: (ties: Int32Array, items: BigInt64Array, values: Float64Array, shift: number, flip: number) => void;
  textWords: (ties: Int32Array, items: BigInt64Array, codes: Int32Array, text: Address, offsets: Int32Array, depth: number, flip: number) => void;
  doublesToKeys: (values: Float64Array, rows: number, keys: BigInt64Array) => void;
  boundKeys: (keys: BigInt64Array, rows: number, bounds: BigInt64Array) => void;
  countTied: (ties: Int32Array) => number;
  flagRepeats: (ties: Int32Array, flags: Uint8Array) => void;
  rankRows: (rows: Int32Array, repeats: Uint8Array, count: number, ranks: Int32Array) => void;
  tallyRows: (groups: Int32Array, rows: number, lanes: Address, count: number, counts: BigInt64Array) => void;
  tallyLongs: (groups: Int32Array, values: BigInt64Array, rows: number, lanes: Address, count: number, sums: BigInt64Array, counts: BigInt64Array) => 0 | 1;
  totalLongs: (values: BigInt64Array, rows: number, total: BigInt64Array) => void;
  tallyDoubles: (groups: Int32Array | null, values: Float64Array, rows: number, lanes: Address, count: number, highs: Float64Array, lows: Float64Array) => 0 | 1;
  addToCells: (lane: Int32Array, rows: number, least: number, span: number, isFirst: boolean | 0 | 1, cells: Int32Array) => 0 | 1;
  boundWords: (lane: Int32Array, rows: number, bounds: Int32Array) => void;
  addCells: (words: Int32Array, pitch: number, width: number, rows: number, numbers: Int32Array, tuples: Int32Array, size: number, ids: Int32Array) => number;
  findCells: (rows: number, numbers: Int32Array, ids: Int32Array) => void;
  numberCells: (cells: Int32Array, count: number, numbers: Int32Array) => void;
  serialIds: (lane: Int32Array, rows: number, ids: Int32Array) => void;
  markNulls: (nulls: Uint8Array, rows: number, lane: Int32Array) => void;
  decodeNulls: (lane: Int32Array, rows: number, nulls: Uint8Array) => 0 | 1;
  decodeCodes: (lane: Int32Array, rows: number, codes: Int32Array) => void;
  inlineWords: (values: BigInt64Array, rows: number, lane: Int32Array) => 0 | 1;
  doublesToBits: (values: Float64Array, rows: number, bits: BigInt64Array) => void;
  pickWide: (values: BigInt64Array, nulls: Uint8Array | null, rows: number, inlines: boolean | 0 | 1, lane: Int32Array, halves: Int32Array, pitch: number, wideRows: Int32Array) => number;
  wideWords: (ids: Int32Array, rows: Int32Array, count: number, lane: Int32Array) => void;
  decodeWide: (lane: Int32Array, rows: number, table: Int32Array, values: BigInt64Array) => void;
  bitsToDoubles: (bits: BigInt64Array, rows: number) => void;
  splitKeys: (keys: BigInt64Array, nulls: Uint8Array | null, rows: number, highs: Int32Array, lows: Int32Array) => 0 | 1;
  listMarked: (highs: Int32Array, rows: number, listed: Int32Array) => number;
  joinKeys: (highs: Int32Array, lows: Int32Array, rows: number, keys: BigInt64Array) => void;
  keyHalves: (keys: BigInt64Array, rows: number, lows: Int32Array, highs: Int32Array) => void;
  boundZones: (distances: Int32Array, rows: number, zoneRows: number, zones: Int32Array) => void;
  flagZonesWithKeys: (zones: Int32Array, count: number, shift: bigint, span: bigint, words: Uint32Array, flags: Uint8Array) => void;
}

export const operatorKernels = kernelModule<OperatorKernels>('operator', []);
