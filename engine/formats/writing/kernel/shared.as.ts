// Constants that the kernel and the TypeScript around it both import.

export enum Dialect {
  /** With an apostrophe before text that a spreadsheet would run as a formula. */
  Csv,
  RawCsv,
  /** Every row follows a comma, so that batches can be encoded apart; the first is cut off. */
  Json,
  JsonLines,
  /** Hadoop's: a record is a line, whatever its text holds. */
  Tabs,
}

export enum Kind {
  Text,
  /** Text that is already spelt as the dialect wants it. */
  Verbatim,
  Number,
  Long,
  Boolean,
  Date,
  Timestamp,
}

/** A column is described by 32-bit words: its kind, then the addresses of its arrays. */
export enum Word {
  Kind,
  /** 0 if no row is missing. */
  Nulls,
  /** The values, or the codes of text. */
  Values,
  Offsets,
  Bytes,
  Count,
}

/** Rows are written in strips of about so many cells, and of one row at least. */
export const STRIP_CELLS = 512;
export const CELL_BYTES = 32;
/** Where in a cell the length of its text is. */
export const CELL_LENGTH = CELL_BYTES - 1;
