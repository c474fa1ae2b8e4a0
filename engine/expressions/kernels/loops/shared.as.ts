// Constants that the kernel and the TypeScript around it both import.

export enum Operator {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  /** The remainder that is never negative for a positive divisor. */
  Modulo,
  /** A quotient of integers, with a half going away from zero. */
  RoundedDivide,
}

export enum Shift {
  Left,
  Right,
  RightUnsigned,
}

export enum Unary {
  Floor,
  Ceiling,
  Size,
  SquareRoot,
}

/** A step of a regular expression's program, which is three words: this, and two operands. */
export enum RegexStep {
  /** The byte. */
  Byte,
  /** One character of the set. */
  One,
  /** As many characters of the set as there are, then ever fewer. With the second operand, nothing comes before it. */
  Run,
  /** Goes to the first step, and failing that to the second. */
  Fork,
  Jump,
  /** Notes the position in a slot. Group `g` has slots `2g` and `2g + 1`. */
  Mark,
  Start,
  /** At the end of the text. With the operand, also before a line end that is last. */
  End,
  Match,
}

/** What a set says of a byte, and what a search comes to. Where a kernel is unsure, the plain form decides. */
export enum Answer {
  No,
  Yes,
  Unsure,
}

export const MOST_REGEX_GROUPS = 16;
