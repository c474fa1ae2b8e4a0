import type { DataType } from './data-type.ts';
import type { Notice } from './notice.ts';
import type { LeftOut } from './table-files.ts';

/** Overrides of detection, as `--read KEY=VALUE` spells them. An absent key is detected. */
export type ReadOptions = Record<string, string>;

export interface ReadChoice {
  value: string;
  label: string;
}

/** One decision about a file, and how to change it. */
export interface ReadSetting {
  /** The key in `ReadOptions`. */
  key: string;
  label: string;
  /** What is in force, as `ReadOptions` would spell it. */
  value: string;
  /** The same in words, such as "Semicolon". */
  display: string;
  /** True if the user chose it, false if it was detected. */
  given: boolean;
  /** Absent where the value is typed in. Always holds `value`. */
  choices?: ReadChoice[];
}

export interface ColumnSummary {
  name: string;
  type: DataType;
  /** How its values are spelled, such as "day first" or "decimal comma, in €". */
  spelling?: string;
  /** The setting that changes its type, if one can. */
  setting?: ReadSetting;
  /** The one for its decimal mark or its date order, where its values have either. */
  spellingSetting?: ReadSetting;
}

export interface FileSummary {
  name: string;
  bytes: number;
  /** What is in force for this file, by the key of each setting that a file can have. */
  layout?: Record<string, string>;
  /** A workbook's sheets that hold anything. */
  sheets?: string[];
}

/** How a table is read, for the dataset page and `stagelight inspect`. */
export interface ReadingSummary {
  files: FileSummary[];
  leftOut?: LeftOut[];
  /** Of several files, those about layout are the first one's. */
  settings: ReadSetting[];
  columns: ColumnSummary[];
  /** Complete once every column has been read; until then, those known from samples. */
  notices: Notice[];
  /** Known once the whole table has been read. */
  rows?: number;
  /** How many rows `bad-rows=skip` left out. */
  badRows: number;
}
