// Files in, and files out. Each format has a folder, with its reader beside its writer. The engine
// reads every table through the `TableSource` of source.ts, which it finds here by the table's kind.
import { StagelightError } from '../model/errors.ts';
import type { ClusterTable } from '../model/spark.ts';
import { sqlFields, type SqlField } from '../model/sql-type.ts';
import { csvSource, type TextInput } from './csv/source.ts';
import { sampleSource, type SampleInput } from './samples/source.ts';
import type { TableSource } from './source.ts';
import { storedSource, type StoredInput } from './stored/source.ts';

export type InputTable = TextInput | StoredInput | SampleInput | ClusterTable;

export type Tables = Record<string, InputTable>;

function onlyOnSpark({ path }: ClusterTable): never {
  throw new StagelightError(
    'invalid-request',
    `${path} lives on the cluster, so only Spark can read it. Choose Spark as the engine, or import the data.`,
  );
}

const SOURCES: { [Kind in InputTable['kind']]: TableSource<Extract<InputTable, { kind: Kind }>> } =
  {
    text: csvSource,
    stored: storedSource,
    sample: sampleSource,
    cluster: {
      schema: (table) => sqlFields(table.fields),
      statistics: onlyOnSpark,
      splits: onlyOnSpark,
      read() {},
    },
  };

export function sourceOf({ kind }: Pick<InputTable, 'kind'>): TableSource<InputTable> {
  return SOURCES[kind];
}

export function tableFields(table: InputTable): SqlField[] {
  return sourceOf(table).schema(table);
}
