import type { ScalarField } from '../../model/data-type.ts';
import type { Notice } from '../../model/notice.ts';
import type { ReadOptions } from '../../model/reading.ts';
import type { LeftOut } from '../../model/table-files.ts';
import type { SheetCopy } from '../xlsx/read.ts';

export interface InputFile {
  path: string;
  name: string;
}

/** Each mark is one ASCII character, or empty where the file has none. */
export interface Dialect {
  delimiter: string;
  quote: string;
  escape: '' | '\\';
  /** Spaces around unquoted values are padding; with a space as delimiter, a run counts as one. */
  trim: boolean;
  /** What most lines end in. Any line end ends a record; this one keeps to the fast path. */
  newline: '\n' | '\r';
}

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** How one column of one file writes numbers and dates. */
export interface Spelling {
  decimal: '.' | ',';
  order: DateOrder;
  /** A value that only fits a decimal comma is read with one: text among a workbook's numbers. */
  orComma?: boolean;
}

export interface ClockForm {
  /** The digits of the first part. */
  digits: number;
  /** Set where only some values have three parts: which part the others lack. */
  lacks?: 'hours' | 'seconds';
}

/** What is known of a field, beyond what its values show. */
export interface FieldMarks {
  /** A workbook holds numbers there, which are written with a point whatever the settings say. */
  hasNumberCells?: boolean;
  /** A workbook holds text there that looks like numbers. */
  isStoredAsText?: boolean;
  /** Network addresses, which could pass for numbers with points between thousands. */
  isAddress?: boolean;
  /** Times or durations that sort wrongly as they are written. */
  clock?: ClockForm;
}

/** A last row that looks like totals. It is left out, unless the sums prove it to be data. */
export interface TotalsRow {
  cells: string[];
  labelled: boolean;
  /** With any averages and the like below it, which share its fate. */
  lines: number;
  /** Where the data ends if the row is data after all. */
  end: number;
}

export const ROW_FAULTS = [
  'broken',
  'short',
  'empty',
  'spare',
  'strayQuote',
  'folded',
  'comment',
  'header',
  'unwanted',
] as const;
export type RowFault = (typeof ROW_FAULTS)[number];

/** How often each fault occurs, and on which line first. */
export type FaultTally = Partial<Record<RowFault, { count: number; line: number }>>;

/** The dialect of a text that was told from its first lines, or that it was copied into. */
export interface Recasting {
  delimiter: string;
  quote: string;
  /** The value of the setting `delimiter` that stands for it. */
  setting?: string;
  /** What the original has in the delimiter's place. */
  mark?: string;
  /** The names of a log's columns. It has no header, titles or footer. */
  columns?: string[];
  /** What each of the original's lines has to fit, in words. */
  form?: string;
}

/** One file's text, unpacked if need be. */
export interface Text {
  name: string;
  path: string;
  size: number;
  /** Changes whenever the original does. */
  identity: string;
  /** The original's encoding. */
  encoding: string;
  /** The encoding of the bytes at `path`. */
  decoding: string;
  workbook?: SheetCopy;
  recast?: Recasting;
  /** A log in no known form, which is read as lines. */
  isLog?: boolean;
  /** Set where it is for another format's reader. */
  format?: 'parquet' | 'json';
}

/** Where a file's table lies, and how its records are written. */
export interface Layout extends Text {
  dialect: Dialect;
  /** Byte offsets of the data, without header and footer. */
  start: number;
  end: number;
  /** The number of the line at `start`, from 1. */
  firstLine: number;
  skippedLines: number;
  footerLines: number;
  hasHeader: boolean;
  /** Set where the header takes several rows. */
  headerRows?: number;
  /** Set where the file holds several tables: which this is, from 1, and the line of each. */
  tables?: { chosen: number; lines: number[] };
  /** A name for each field that holds data. */
  names: string[];
  /** How many of those, from the first, hold only a sheet's titles, and so are no columns. */
  margin?: number;
  /** The fields in a usual record: more than the names where rows end in a delimiter. */
  width: number;
  /** The fields in the header. A value in an unnamed one adds a column. */
  headerWidth: number;
  totals?: TotalsRow;
  /** The header's line, a character to a byte, if rows that repeat it are left out. */
  headerText?: string;
  /** Set if comments among the rows are left out: `seen` where some stand above the table too. */
  comments?: 'seen' | 'possible';
  /** Its rows are lists of any length. */
  isRagged?: boolean;
  /** Columns that its folders' names give, as in `year=2024/`. */
  constants?: Record<string, string>;
  /** By the field's position. */
  marks?: Record<number, FieldMarks>;
  /** Set once backslash escapes have been tried: how many faults there were without them. */
  faultsUnescaped?: number;
  notices: Notice[];
}

export interface Source extends Layout {
  /** For each column of the table: its field in this file (or -1), and what is known of it. */
  fieldOf: number[];
  traits: number[];
  spellings: Spelling[];
  faults: FaultTally;
}

/** What a column's values have shown, beyond their traits. */
export interface Evidence {
  /** Numbers, dates and booleans. */
  values: number;
  /** Words such as `NA`. */
  missingWords: number;
  /** Other text, with the first few distinct examples. */
  strays: number;
  strayExamples: string[];
  currencies: string[];
}

export interface ColumnState extends Evidence {
  /** Every value has been seen, so the type is final. */
  confirmed: boolean;
}

/** How a table is read. Plain JSON, so that it can be stored and sent to workers. */
export interface Reading {
  /** Only the readings of other formats name theirs. */
  format?: undefined;
  fields: ScalarField[];
  files: InputFile[];
  /** The files among or inside those that are no part of the table. */
  leftOut: LeftOut[];
  options: ReadOptions;
  /** The size of the text, once unpacked. */
  bytes: number;
  /** Known once the whole table has been read. */
  rows?: number;
  fieldBytes: number;
  sources: Source[];
  columns: ColumnState[];
}

/** The records of one source that start at or after `from`, and before `to`. */
export interface Partition {
  source: number;
  from: number;
  to: number;
  bytes: number;
  /** True if a record is known to start at `from`; otherwise the first one's start is guessed. */
  exact: boolean;
  /** How many rounds of correction came before this one. */
  round: number;
}

export interface BrokenRow {
  /** Counted from the partition's first line, which is 0. */
  line: number;
  cause: string;
  text: string;
  /** Past a limit, so that reading cannot go on. */
  fatal: boolean;
}

export interface ColumnReport extends Evidence {
  column: number;
  traits: number;
  /** The sum of the values, where a totals row is to be checked. */
  sum: number;
  /** The first value that the column's type cannot hold. */
  misfit?: { line: number; value: string };
}

export interface PartitionReport {
  rows: number;
  /** False if the emitted chunks are not to be used. */
  clean: boolean;
  /** Where the first record started and the last one ended; absent if none started. */
  span?: { start: number; end: number };
  lines: number;
  faults: FaultTally;
  /** The first that stops the read. */
  firstBroken?: BrokenRow;
  /** Faulty records in which a backslash comes before a quote or a delimiter. */
  backslashes: number;
  /** The fields in use, counting unnamed ones. */
  extent: number;
  /** Whether there was well-formed UTF-8 beyond ASCII. */
  multibyte: boolean;
  /** Some lines that are not UTF-8, a character to a byte. */
  foreignText?: string;
  columns: ColumnReport[];
}

export type Verdict =
  | { kind: 'redo'; partitions: Partition[]; indexes: number[] }
  | { kind: 'revise'; reading: Reading; reason: string }
  | { kind: 'confirmed'; reading: Reading; rows: number; notices: Notice[] };
