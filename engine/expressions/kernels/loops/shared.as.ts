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
