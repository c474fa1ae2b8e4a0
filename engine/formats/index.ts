// Files in, and files out. Each format has a folder, with its reader beside its writer. The engine
// reads every table through the `TableSource` of source.ts, which it finds here by the table's format.
import { StagelightError } from '../model/errors.ts';
import type { ClusterTable } from '../model/spark.ts';
import { sqlFields, type SqlField } from '../model/sql-type.ts';
import { csvSource, type TextInput } from './csv/source.ts';
import type { Reading } from './files.ts';
import { jsonSource } from './json/read/source.ts';
import { parquetSource } from './parquet/read/source.ts';
import { sampleSource, type SampleInput } from './samples/source.ts';
import type { TableSource } from './source.ts';
import { sparkTextSource } from './spark-text/source.ts';
import { modeOf, type SparkText } from './spark-text/table.ts';
import { storedSource, type StoredInput } from './stored/source.ts';

/** Files in any format. Programs know their kind as `text`, whatever that format is. */
export interface FileInput extends Omit<TextInput, 'reading'> {
  reading: Reading;
}

export type InputTable = FileInput | StoredInput | SampleInput | ClusterTable | SparkText;

export type Tables = Record<string, InputTable>;

function onlyOnSpark({ path }: ClusterTable): never {
  throw new StagelightError(
    'invalid-request',
    `${path} lives on the cluster, so only Spark can read it. Choose Spark as the engine, or import the data.`,
  );
}

const clusterSource: TableSource<ClusterTable> = {
  schema: (table) => sqlFields(table.fields),
  statistics: onlyOnSpark,
  splits: onlyOnSpark,
  read() {},
};

export type TableFormat = InputTable['kind'] | 'parquet' | 'json' | 'spark-text-checked';

const SOURCES: Record<TableFormat, TableSource<InputTable>> = {
  text: csvSource,
  parquet: parquetSource,
  json: jsonSource,
  'spark-text': sparkTextSource,
  // Which of its rows are malformed depends on the columns that are read, so none is cached.
  'spark-text-checked': { ...sparkTextSource, cacheKey: undefined },
  stored: storedSource,
  sample: sampleSource,
  cluster: clusterSource,
};

export function formatOf(table: InputTable): TableFormat {
  if (table.kind === 'spark-text' && (table.surveys ?? modeOf(table) !== 'PERMISSIVE'))
    return 'spark-text-checked';
  return table.kind === 'text' ? (table.reading.format ?? 'text') : table.kind;
}

/** It is only ever given the tables that `formatOf` names it for. */
export function sourceFor(format: TableFormat): TableSource<InputTable> {
  return SOURCES[format];
}

export function sourceOf(table: InputTable): TableSource<InputTable> {
  return sourceFor(formatOf(table));
}

export function tableFields(table: InputTable): SqlField[] {
  return sourceOf(table).schema(table);
}
