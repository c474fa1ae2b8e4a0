// What operators.kernel.as.ts exports. The functions are described where they are defined.

type Bytes = Uint8Array;
type Ints = Int32Array;
type Doubles = Float64Array;
/** Any 64-bit values, moved as they are. */
type Longs = BigInt64Array | Float64Array;
type Address = ArrayBufferView;
type Flag = 0 | 1;
/** An aggregate's cells, and the group of each row. */
type CellRows = [cells: Address, stride: number, groups: Ints];
type Lanes = [words: Ints, pitch: number, width: number, rows: number];
type SumRows = (
  ...args: [...CellRows, values: Doubles, weight: number, start: number, rows: number]
) => number;

export interface Kernel {
  clear: (start: Address, bytes: number) => void;
  copy: (to: Address, from: Address, bytes: number) => void;

  // accumulate.as.ts
  skipRows: (groups: Ints, flags: Bytes, skipped: number, rows: number, kept: Ints) => void;
  countRows: (...args: [...CellRows, rows: number]) => void;
  addToCounts: (...args: [...CellRows, counts: Doubles, rows: number]) => void;
  sumMagnitudes: (values: Doubles, rows: number) => number;
  sumSmallIntegers: (...args: [...CellRows, values: Doubles, weight: number, rows: number]) => void;
  sumIntegers: SumRows;
  sumNumbers: SumRows;
  keepExtremes: (
    ...args: [...CellRows, values: Doubles, isLeast: boolean, rows: number, spare: Longs]
  ) => void;
  readExtremes: (
    cells: Address,
    stride: number,
    isLeast: boolean,
    count: number,
    values: Doubles,
    nulls: Bytes,
  ) => Flag;

  // hash.as.ts
  hashDoubles: (values: Doubles, rows: number, spare: Longs, hashes: Ints) => void;
  hashLongs: (values: Longs, rows: number, spare: Longs, hashes: Ints) => void;
  hashEntries: (text: Address, offsets: Ints, entries: number, hashes: Ints) => void;
  hashNulls: (nulls: Bytes, rows: number, hashes: Ints) => void;
  mixHashes: (values: Ints, rows: number, isFirst: boolean, seed: number, hashes: Ints) => void;
  toBuckets: (hashes: Ints, rows: number, count: number) => void;
  countCandidates: (
    hashes: Ints,
    rows: number,
    candidates: Ints,
    mask: number,
    counts: Ints,
  ) => void;

  // moments.as.ts
  addVariance: (...args: [...CellRows, values: Doubles, rows: number]) => void;
  mergeVariance: (
    ...args: [...CellRows, counts: Doubles, means: Doubles, squares: Doubles, rows: number]
  ) => void;
  addCorrelation: (...args: [...CellRows, xs: Doubles, ys: Doubles, rows: number]) => void;
  mergeCorrelation: (
    ...args: [
      ...CellRows,
      counts: Doubles,
      xMeans: Doubles,
      yMeans: Doubles,
      xx: Doubles,
      yy: Doubles,
      xy: Doubles,
      rows: number,
    ]
  ) => void;

  // packing.as.ts
  boundIntegers: (values: Doubles, rows: number, bounds: Doubles) => Flag;
  toDistances: (values: Doubles, rows: number, least: number, distances: Ints) => void;
  fromDistances: (distances: Ints, rows: number, least: number, values: Doubles) => void;
  narrowInts: (from: Ints, rows: number, width: number, to: Address) => void;
  widenInts: (from: Address, rows: number, width: number, to: Ints) => void;

  // radix.as.ts
  listTies: (starts: Ints, count: number, ties: Ints) => void;
  sortTies: (
    ties: Ints,
    items: Longs,
    spare: Longs,
    mask: number,
    openBits: number,
    open: Ints,
    settled: Ints,
  ) => void;
  rowsToItems: (rows: Ints, count: number, items: Longs) => void;
  itemsToRows: (items: Longs, count: number, rows: Ints) => void;

  // rank-heaps.as.ts
  scoreValues: (values: Doubles, rows: number, descending: boolean, scores: Longs) => void;
  scoreNulls: (nulls: Bytes, rows: number, nullsFirst: boolean, scores: Longs) => void;
  listContenders: (
    heaps: Longs,
    size: number,
    groups: Ints,
    scores: Longs,
    rows: number,
    listed: Ints,
  ) => number;
  offerScores: (
    heaps: Address,
    size: number,
    isDense: boolean,
    groups: Ints,
    scores: Longs,
    listed: Ints,
    count: number,
  ) => void;

  // rows.as.ts
  gatherInts: (from: Ints, rows: Ints, count: number, to: Ints) => void;
  gatherValues: (from: Address, width: number, rows: Ints, count: number, to: Address) => void;
  scatterValues: (from: Address, width: number, places: Ints, count: number, to: Address) => void;
  gatherLane: (tuples: Ints, width: number, count: number, lane: Ints) => void;
  gatherStrided: (from: Doubles, stride: number, count: number, to: Doubles) => void;
  fillSequence: (to: Ints, first: number, count: number) => void;
  repeatGroups: (groups: Ints, offsets: Ints, lists: number, to: Ints) => void;
  orderByGroup: (groups: Ints, count: number, groupCount: number, starts: Ints, rows: Ints) => void;
  placeByGroup: (groups: Ints, count: number, groupCount: number, starts: Ints) => void;
  renumberCodes: (codes: Ints, count: number, numbers: Ints, used: Ints) => number;
  measureEntries: (offsets: Ints, entries: Ints, count: number, newOffsets: Ints) => void;
  copyEntries: (text: Address, starts: Ints, count: number, offsets: Ints, to: Address) => void;
  shiftInts: (values: Ints, count: number, shift: number) => void;
  listGrouped: (groups: Ints, rows: number, listed: Ints) => number;
  listTrue: (values: Bytes, nulls: Bytes | null, rows: number, listed: Ints) => number;
  listItemRows: (starts: Ints, offsets: Ints, lists: number, listed: Ints) => void;

  // selection.as.ts
  placeValues: (
    groups: Ints,
    values: Doubles,
    rows: number,
    first: number,
    next: Ints,
    placed: Doubles,
  ) => void;
  selectPair: (keys: Longs, start: number, end: number, target: number, found: Doubles) => void;
  countDigits: (
    values: Doubles,
    rows: number,
    prefix: bigint,
    shift: number,
    counts: Doubles,
  ) => void;
  valueOfDigits: (digits: bigint) => number;
  leastAfter: (values: Doubles, rows: number, bound: number, least: number) => number;

  // sort-words.as.ts
  byteWords: (ties: Ints, items: Longs, values: Bytes, flip: number) => void;
  intWords: (ties: Ints, items: Longs, values: Ints, flip: number) => void;
  longWords: (
    ties: Ints,
    items: Longs,
    keys: Longs,
    least: bigint,
    shift: number,
    flip: number,
  ) => void;
  textWords: (
    ties: Ints,
    items: Longs,
    codes: Ints,
    text: Address,
    offsets: Ints,
    depth: number,
    flip: number,
  ) => void;
  doubleWords: (ties: Ints, items: Longs, values: Doubles, shift: number, flip: number) => void;
  countTied: (ties: Ints) => number;
  doublesToKeys: (values: Doubles, rows: number) => void;
  boundKeys: (keys: Longs, rows: number, bounds: Longs) => void;
  flagRepeats: (ties: Ints, flags: Bytes) => void;
  rankRows: (rows: Ints, repeats: Bytes, count: number, ranks: Ints) => void;

  // text-table.as.ts
  countCodesInOrder: (codes: Ints, rows: number, used: number) => number;
  listNewCodes: (codes: Ints, rows: number, numbers: Ints, listed: Ints) => number;
  sumLengths: (offsets: Ints, codes: Ints, count: number) => number;
  resolveEntries: (
    text: Address,
    offsets: Ints,
    codes: Ints,
    count: number,
    slots: Address,
    mask: number,
    heldText: Address,
    heldOffsets: Ints,
    size: number,
    adds: boolean,
    numbers: Ints,
  ) => number;
  rehashText: (from: Address, fromCount: number, slots: Address, mask: number) => void;

  // tuples.as.ts
  hashTuples: (...args: [...Lanes, hashes: Ints]) => void;
  probeTuples: (
    ...args: [
      ...Lanes,
      slots: Address,
      mask: number,
      tuples: Ints,
      size: number,
      adds: boolean,
      ids: Ints,
    ]
  ) => number;
  rehashTuples: (from: Address, fromCount: number, slots: Address, mask: number) => void;
  addToCells: (
    lane: Ints,
    rows: number,
    least: number,
    span: number,
    isFirst: boolean,
    cells: Ints,
  ) => Flag;
  boundWords: (lane: Ints, rows: number, bounds: Ints) => void;
  addCells: (...args: [...Lanes, numbers: Ints, tuples: Ints, size: number, ids: Ints]) => number;
  findCells: (rows: number, numbers: Ints, ids: Ints) => void;
  numberCells: (cells: Ints, count: number, numbers: Ints) => void;
  serialIds: (lane: Ints, rows: number, ids: Ints) => void;

  // words.as.ts
  markNulls: (nulls: Bytes, rows: number, lane: Ints) => void;
  decodeNulls: (lane: Ints, rows: number, nulls: Bytes) => Flag;
  decodeCodes: (lane: Ints, rows: number, codes: Ints) => void;
  inlineWords: (values: Doubles, rows: number, lane: Ints) => Flag;
  doublesToLongs: (values: Doubles, rows: number, longs: Longs) => void;
  doublesToBits: (values: Doubles, rows: number, mask: bigint, bits: Longs) => void;
  pickWide: (
    values: Longs,
    nulls: Bytes | null,
    rows: number,
    inlines: boolean,
    lane: Ints,
    halves: Ints,
    pitch: number,
    wideRows: Ints,
  ) => number;
  wideWords: (ids: Ints, rows: Ints, count: number, lane: Ints) => void;
  decodeWide: (lane: Ints, rows: number, table: Ints, values: Longs) => void;
  bitsToDoubles: (bits: Longs, rows: number) => void;
  longsToDoubles: (longs: Longs, rows: number, values: Doubles) => Flag;
}
