import type { Reading } from '../formats/csv/index.ts';
import { schemaOf, type StoredTable } from '../formats/stored/stored-table.ts';
import type { RunEventBody } from '../model/events.ts';
import type { RunSettings } from '../model/run-settings.ts';
import type { ClusterTable } from '../model/spark.ts';
import { sqlFields, type SqlField } from '../model/sql-type.ts';
import type { Query } from '../plan/logical/logical.ts';

export interface TextTable {
  kind: 'text';
  reading: Reading;
  /** Only about this share of the text is read, from its start. */
  fraction?: number;
}

export type InputTable = TextTable | { kind: 'stored'; table: StoredTable } | ClusterTable;

export function tableFields(table: InputTable): SqlField[] {
  if (table.kind === 'cluster') return sqlFields(table.fields);
  return table.kind === 'text' ? table.reading.fields : schemaOf(table.table);
}

/** One run, as a back end sees it. */
export interface Execution {
  tables: Record<string, InputTable>;
  /** Plans the job. It is asked again whenever reading a table changes its columns' types. */
  plan: (tables: Record<string, InputTable>) => Query;
  settings: RunSettings;
  /** An empty folder, in which each result gets a folder of its name. */
  folder: string;
  /** Records an event, at `time` if it was measured elsewhere. The engine adds `run-finished`. */
  emit: (event: RunEventBody, time?: number) => void;
  /** Milliseconds since the run began. */
  now: () => number;
  signal: AbortSignal;
  /** A back end that can lose a worker on request puts the way to do so here. */
  drill?: { killWorker?: () => boolean };
}

export interface ExecutionOutput {
  /** `result` comes first. K-means adds `assignments` and `iterations`. */
  results: { result: StoredTable } & Record<string, StoredTable>;
  /** The tables as they were finally read. */
  tables: Record<string, InputTable>;
}

/** Plan in; events and results out. */
export interface Backend {
  execute(execution: Execution): Promise<ExecutionOutput>;
}
