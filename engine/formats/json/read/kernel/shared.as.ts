// What the kernel and the TypeScript around it both name.

/** The kinds of value that a place has had, as bits. */
export enum Seen {
  Boolean = 1,
  Integer = 2,
  /** An integer that a double would round. */
  Long = 4,
  /** An integer past 64 bits, of up to 38 digits. */
  Wide = 8,
  Fraction = 16,
  Text = 32,
  Object = 64,
  Array = 128,
}

/** What a place's values are written as. Text is spans of the block, and a list or a map is its length. */
export enum Output {
  None,
  Boolean,
  Long,
  Double,
  Text,
  Struct,
  List,
  Map,
}

export enum Layout {
  Lines,
  Items,
  Values,
}

/** Why the kernel gave way. */
export enum Stop {
  EndOfBlock,
  /** The rows, or some list's items, have no more room. */
  Full,
  Unexpected,
}
