// Constants that the kernels and the TypeScript around them both import.

/**
 * What a value shows about its column. A column's traits are the union of its values' traits, and
 * its type follows from that union, so neither the order of reading nor the cuts can change it.
 */
export enum Trait {
  Boolean = 1 << 0,
  Number = 1 << 1,
  Date = 1 << 2,
  /** Certainly text, such as a code with leading zeros. */
  Text = 1 << 3,
  /** Text, but there may be so little of it that the user wants it treated as missing. */
  Stray = 1 << 4,

  /** Not an integer, under either decimal mark. */
  Fraction = 1 << 5,
  FractionIfPoint = 1 << 6,
  FractionIfComma = 1 << 7,
  NotPoint = 1 << 8,
  NotComma = 1 << 9,
  /** Digits past 64 bits. */
  Huge = 1 << 10,
  Percent = 1 << 11,
  Debit = 1 << 12,

  NotDmy = 1 << 13,
  NotMdy = 1 << 14,
  NotYmd = 1 << 15,
  /** A different day if the month comes first. */
  EitherOrder = 1 << 16,
  /** Written with points or hyphens, as is usual where the day comes first. */
  NoSlashes = 1 << 17,
  ShortYear = 1 << 18,
  Time = 1 << 19,
  Offset = 1 << 20,

  /** Text that starts or ends with a space. */
  Padded = 1 << 21,
  QuestionMark = 1 << 22,
}

/** The 32-bit slots in which a kernel leaves what it found. */
export enum Result {
  Traits,
  Missing,
  MissingWords,
  Rejected,
  Consumed,
  Lines,
  HasEscapes,
  HasInchMarks,
  Count,
}

export enum Order {
  Dmy,
  Mdy,
  Ymd,
}

/** Text per step: with its separators and spans, it stays in the second-level cache. */
export const BLOCK_BYTES = 1 << 18;
