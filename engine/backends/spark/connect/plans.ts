// The few Connect messages that are not SQL text. Paths and options travel in them as data.
import type { MessageInitShape } from '@bufbuild/protobuf';
import {
  WriteOperation_SaveMode as SaveMode,
  type PlanSchema,
  type RelationSchema,
} from '../generated/connect.ts';

export type Plan = MessageInitShape<typeof PlanSchema>;
export type Relation = MessageInitShape<typeof RelationSchema>;

export interface FileSource {
  format: 'csv' | 'parquet' | 'text';
  path: string;
  options?: Record<string, string>;
}

export function sql(query: string): Relation {
  return { relType: { case: 'sql', value: { query } } };
}

/** `schema` is in Spark's DDL. Without it, Spark works one out from the files. */
export function readFiles({ format, path, options }: FileSource, schema?: string): Relation {
  const value = { format, paths: [path], options, schema };
  return { relType: { case: 'read', value: { readType: { case: 'dataSource', value } } } };
}

export function arrowRows(data: Uint8Array): Relation {
  return { relType: { case: 'localRelation', value: { data } } };
}

export function select(input: Relation, items: string[]): Relation {
  const expressions = items.map((expression) => ({
    exprType: { case: 'expressionString' as const, value: { expression } },
  }));
  return { relType: { case: 'project', value: { input, expressions } } };
}

export function renamed(input: Relation, columnNames: string[]): Relation {
  return { relType: { case: 'toDf', value: { input, columnNames } } };
}

export function collect(relation: Relation): Plan {
  return { opType: { case: 'root', value: relation } };
}

export function createView(name: string, input: Relation): Plan {
  const value = { name, input, replace: true };
  return {
    opType: { case: 'command', value: { commandType: { case: 'createDataframeView', value } } },
  };
}

/** Fails if the folder exists, unless `append` is set. Nothing is ever overwritten. */
export function writeFiles(input: Relation, target: FileSource, append = false): Plan {
  const value = {
    input,
    source: target.format,
    saveType: { case: 'path' as const, value: target.path },
    options: target.options,
    mode: append ? SaveMode.APPEND : SaveMode.ERROR_IF_EXISTS,
  };
  return { opType: { case: 'command', value: { commandType: { case: 'writeOperation', value } } } };
}
