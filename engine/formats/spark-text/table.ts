// CSV, JSON and lines of text by Spark's rules, for programs. Nothing is guessed, as it is for the
// workbench's own tables: the options give the dialect, and a schema or a survey of every row the types.
//
// open.ts makes a table and source.ts reads it. csv-rows.ts and json-rows.ts define what a record
// means, and csv-blocks.ts and plain-json.ts are their fast paths.
import type { Batch, Value } from '../../columns/batch.ts';
import type { Options } from '../../expressions/documents/options.ts';
import type { SqlField, SqlType } from '../../model/sql-type.ts';
import type { InputFile } from '../csv/reading.ts';

/** UTF-8, which may be invalid. */
export interface SparkFile {
  name: string;
  path: string;
  identity: string;
  /** `path` may be a copy of it, unpacked or in UTF-8. */
  original: InputFile;
  /** Where its records lie: after any byte-order mark and header. */
  start: number;
  end: number;
  /** For each of the table's `folderFields`. */
  folderValues: Value[];
}

export interface SparkText {
  kind: 'spark-text';
  format: 'csv' | 'json' | 'text';
  options: Options;
  files: SparkFile[];
  fields: SqlField[];
  /** The columns that folders' names give, which come last. */
  folderFields: SqlField[];
  /** In place of its rows, each split gives one: the JSON of the struct type that its values suggest. */
  surveys?: true;
}

export type Mode = 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';

export function modeOf({ options }: SparkText): Mode {
  const mode = options.get('mode')?.toUpperCase();
  return mode === 'DROPMALFORMED' || mode === 'FAILFAST' ? mode : 'PERMISSIVE';
}

/** What a format makes of a split's records, some at a time. */
export interface RecordReader {
  read(records: string[]): Batch;
}

export interface RecordSurvey {
  add(records: string[]): void;
  type(): SqlType;
}
