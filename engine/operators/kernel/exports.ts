// What operators.kernel.as.ts exports. The functions are described where they are defined.

type Bytes = Uint8Array;
type Ints = Int32Array;
type Doubles = Float64Array;
/** Any 64-bit values, moved as they are. */
type Longs = BigInt64Array | Float64Array;
type Address = ArrayBufferView;
type Flag = 0 | 1;

export interface Kernel {
  clear: (start: Address, bytes: number) => void;
  copy: (to: Address, from: Address, bytes: number) => void;

  // accumulate.as.ts
  skipRows: (groups: Ints, flags: Bytes, skipped: number, rows: number, kept: Ints) => void;
  countRows: (cells: Doubles, groups: Ints, rows: number) => void;
  addToField: (field: Doubles, stride: number, groups: Ints, values: Doubles, rows: number) => void;
  sumIntegers: (
    cells: Address,
    groups: Ints,
    values: Doubles,
    weight: number,
    start: number,
    rows: number,
  ) => number;
  sumNumbers: (
    cells: Address,
    groups: Ints,
    values: Doubles,
    weight: number,
    start: number,
    rows: number,
  ) => number;
  keepExtremes: (
    cells: Longs,
    groups: Ints,
    values: Doubles,
    isLeast: boolean,
    rows: number,
  ) => void;
  readExtremes: (cells: Longs, isLeast: boolean, count: number, nulls: Bytes) => Flag;

  // hash.as.ts
  hashDoubles: (values: Doubles, rows: number, hashes: Ints) => void;
  hashLongs: (values: Longs, rows: number, hashes: Ints) => void;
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
  addVariance: (cells: Address, groups: Ints, values: Doubles, rows: number) => void;
  mergeVariance: (
    cells: Address,
    groups: Ints,
    counts: Doubles,
    means: Doubles,
    squares: Doubles,
    rows: number,
  ) => void;
  addCorrelation: (cells: Address, groups: Ints, xs: Doubles, ys: Doubles, rows: number) => void;
  mergeCorrelation: (
    cells: Address,
    groups: Ints,
    counts: Doubles,
    xMeans: Doubles,
    yMeans: Doubles,
    xx: Doubles,
    yy: Doubles,
    xy: Doubles,
    rows: number,
  ) => void;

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
  gatherBytes: (from: Bytes, rows: Ints, count: number, to: Bytes) => void;
  gatherInts: (from: Ints, rows: Ints, count: number, to: Ints) => void;
  gatherLongs: (from: Longs, rows: Ints, count: number, to: Longs) => void;
  gatherStrided: (from: Doubles, stride: number, count: number, to: Doubles) => void;
  intsToDoubles: (from: Ints, stride: number, count: number, to: Doubles) => void;
  doublesToInts: (from: Doubles, count: number, to: Ints) => void;
  fillSequence: (to: Ints, count: number) => void;
  repeatGroups: (groups: Ints, offsets: Ints, lists: number, to: Ints) => void;
  orderByGroup: (groups: Ints, count: number, groupCount: number, starts: Ints, rows: Ints) => void;
  renumberCodes: (codes: Ints, count: number, numbers: Ints, used: Ints) => number;
  measureEntries: (offsets: Ints, entries: Ints, count: number, newOffsets: Ints) => void;
  copyEntries: (text: Address, starts: Ints, count: number, offsets: Ints, to: Address) => void;
  shiftInts: (values: Ints, count: number, shift: number) => void;
  listGrouped: (groups: Ints, rows: number, listed: Ints) => number;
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
  selectPair: (values: Doubles, start: number, end: number, target: number, found: Doubles) => void;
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
  doublesToKeys: (values: Doubles, rows: number) => void;
  boundKeys: (keys: Longs, rows: number, bounds: Longs) => void;
  flagRepeats: (ties: Ints, flags: Bytes) => void;
  rankRows: (rows: Ints, repeats: Bytes, count: number, ranks: Ints) => void;

  // text-table.as.ts
  listNewCodes: (codes: Ints, rows: number, numbers: Ints, listed: Ints) => number;
  describeEntries: (
    text: Address,
    offsets: Ints,
    codes: Ints,
    count: number,
    keys: Address,
  ) => number;
  touchTextSlots: (slots: Address, mask: number, keys: Address, count: number) => number;
  resolveEntries: (
    text: Address,
    offsets: Ints,
    codes: Ints,
    keys: Address,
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
  hashTuples: (words: Ints, width: number, rows: number, hashes: Ints) => void;
  touchTupleSlots: (slots: Address, mask: number, hashes: Ints, rows: number) => number;
  probeTuples: (
    words: Ints,
    width: number,
    rows: number,
    slots: Address,
    mask: number,
    tuples: Ints,
    size: number,
    adds: boolean,
    ids: Ints,
  ) => number;
  rehashTuples: (from: Address, fromCount: number, slots: Address, mask: number) => void;
  addToCells: (
    words: Ints,
    width: number,
    rows: number,
    least: number,
    span: number,
    isFirst: boolean,
    cells: Ints,
  ) => Flag;
  boundWords: (words: Ints, width: number, rows: number, bounds: Ints) => void;
  addCells: (
    words: Ints,
    width: number,
    rows: number,
    numbers: Ints,
    tuples: Ints,
    size: number,
    ids: Ints,
  ) => number;
  findCells: (rows: number, numbers: Ints, ids: Ints) => void;
  numberCells: (cells: Ints, count: number, numbers: Ints) => void;
  addSingles: (
    words: Ints,
    rows: number,
    least: number,
    span: number,
    numbers: Ints,
    tuples: Ints,
    size: number,
    ids: Ints,
  ) => number;

  // words.as.ts
  markNulls: (nulls: Bytes, rows: number, words: Ints, width: number) => void;
  decodeNulls: (words: Ints, width: number, rows: number, nulls: Bytes) => Flag;
  codeWords: (codes: Ints, rows: number, numbers: Ints, words: Ints, width: number) => void;
  decodeCodes: (words: Ints, width: number, rows: number, codes: Ints) => void;
  inlineWords: (values: Doubles, rows: number, words: Ints, width: number) => Flag;
  doublesToLongs: (values: Doubles, rows: number, longs: Longs) => void;
  doublesToBits: (values: Doubles, rows: number, bits: Longs) => void;
  pickWide: (
    values: Longs,
    nulls: Bytes | null,
    rows: number,
    inlines: boolean,
    words: Ints,
    width: number,
    wideRows: Ints,
  ) => number;
  wideWords: (ids: Ints, rows: Ints, count: number, words: Ints, width: number) => void;
  decodeWide: (words: Ints, width: number, rows: number, table: Ints, values: Longs) => void;
  bitsToDoubles: (bits: Longs, rows: number) => void;
  longsToDoubles: (longs: Longs, rows: number, values: Doubles) => Flag;
}
