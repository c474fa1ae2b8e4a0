// Generated from expression.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../../kernels/module.ts';

export interface ExpressionKernels {
  countCharacters: (text: Address, offsets: Int32Array, entries: number, blocks: Int32Array, out: BigInt64Array) => void;
  flagBefore: (text: Address, offsets: Int32Array, entries: number, other: Address, length: number, orEqual: boolean | 0 | 1, out: Uint8Array) => void;
  flagEmptyEntries: (starts: Int32Array, ends: Int32Array, entries: number, out: Uint8Array) => void;
  flagTexts: (text: Address, offsets: Int32Array, entries: number, members: Address, bounds: Int32Array, count: number, out: Uint8Array) => void;
  matchParts: (text: Address, offsets: Int32Array, entries: number, parts: Address, bounds: Int32Array, count: number, out: Uint8Array) => void;
  combineDoubles: (operator: number, a: Address, aStep: number, b: Address, bStep: number, nulls: Uint8Array | null, rows: number, out: Float64Array) => 0 | 1;
  combineLongs: (operator: number, a: Address, aStep: number, b: Address, bStep: number, nulls: Uint8Array | null, rows: number, out: BigInt64Array) => 0 | 1;
  countLongs: (first: bigint, step: bigint, count: number, out: BigInt64Array) => void;
  applyToDoubles: (operator: number, values: Float64Array, rows: number, out: Float64Array) => void;
  roundDoubles: (values: Float64Array, rows: number, scale: number, toEven: boolean | 0 | 1, out: Float64Array) => 0 | 1;
  shiftLongs: (values: BigInt64Array, counts: BigInt64Array, shift: number, isNarrow: boolean | 0 | 1, rows: number, results: BigInt64Array) => void;
  xxhashPieces: (bytes: Uint8Array, starts: Int32Array, ends: Int32Array, rows: Int32Array, count: number, hashes: BigInt64Array) => void;
  compareDoubles: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  compareLongs: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  compareInts: (a: Address, aStep: number, b: Address, bStep: number, rows: number, isEqual: boolean | 0 | 1, flip: number, out: Uint8Array) => void;
  parseIntegers: (text: Address, offsets: Int32Array, entries: number, out: BigInt64Array, misfits: Uint8Array) => void;
  cutCharacters: (text: Address, offsets: Int32Array, entries: number, skipped: number, taken: number, to: Address, ends: Int32Array) => void;
  cutParts: (text: Address, offsets: Int32Array, entries: number, delimiter: Address, width: number, skipped: number, to: Address, ends: Int32Array) => void;
  cutFromEnd: (text: Address, offsets: Int32Array, entries: number, back: number, taken: number, to: Address, ends: Int32Array) => void;
  cutSpaces: (text: Address, offsets: Int32Array, entries: number, leading: boolean | 0 | 1, trailing: boolean | 0 | 1, to: Address, ends: Int32Array) => void;
  cutAtByte: (text: Address, offsets: Int32Array, entries: number, delimiter: number, count: number, onlyPart: boolean | 0 | 1, to: Address, ends: Int32Array) => void;
  replaceParts: (text: Address, offsets: Int32Array, entries: number, part: Address, width: number, other: Address, otherWidth: number, to: Address, ends: Int32Array) => void;
  locateParts: (text: Address, offsets: Int32Array, entries: number, part: Address, width: number, out: BigInt64Array) => void;
  flipCase: (text: Address, bytes: number, first: number) => void;
  mapWideCharacters: (from: Address, end: Address, others: Uint16Array) => number;
  findMatches: (program: Int32Array, sets: Address, text: Address, offsets: Int32Array, entries: number, found: Uint8Array, answers: Uint8Array) => void;
  extractGroups: (program: Int32Array, sets: Address, group: number, text: Address, offsets: Int32Array, entries: number, to: Address, ends: Int32Array, answers: Uint8Array) => void;
  replaceMatches: (program: Int32Array, sets: Address, groups: number, pieces: Int32Array, count: number, literals: Address, text: Address, offsets: Int32Array, entries: number, to: Address, room: number, ends: Int32Array, answers: Uint8Array) => void;
  listUnsure: (answers: Uint8Array, nulls: Uint8Array | null, rows: number, listed: Int32Array) => number;
  split: (text: Address, offsets: Address, rows: number, setAddress: Address, joinsRuns: boolean | 0 | 1, tokens: Address, tokenOffsets: Address) => number;
  countSteps: (values: BigInt64Array, rows: number, unit: number, cycle: number, factor: number, out: BigInt64Array) => void;
  flagMembers: (values: BigInt64Array, rows: number, members: BigInt64Array, count: number, out: Uint8Array) => void;
  chooseValues: (flags: Uint8Array, chosen: Address, step: number, rows: number, out: BigInt64Array) => void;
  chooseNulls: (flags: Uint8Array, chosen: Uint8Array | null, rows: number, out: Uint8Array) => void;
  flagOutcome: (values: Uint8Array, nulls: Uint8Array | null, wanted: number, rows: number, out: Uint8Array) => void;
}

export const expressionKernels = kernelModule<ExpressionKernels>('expression', ['mapWideCharacters']);
