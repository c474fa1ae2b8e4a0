import { existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { describeClusterPath, type InputFile, type JobRequest } from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';
import type { ReadOptions } from '../engine/model/reading.ts';
import type { SparkOptions } from '../engine/model/spark.ts';
import { UsageError } from './usage.ts';

export const isClusterPath = (path: string) => /^[a-z][a-z\d+.-]+:\/\//i.test(path);

/** The paths of each table, from `[TABLE=]FILE` words. A file really named `a=b.csv` is that file. */
export function pathsByTable(words: string[]): Map<string, string[]> {
  const tables = new Map<string, string[]>();
  for (const word of words) {
    const named = existsSync(word) ? null : /^([\p{L}_][\p{L}\p{N}_]*)=(.+)$/u.exec(word);
    const table = named?.[1] ?? 'input';
    tables.set(table, [...(tables.get(table) ?? []), named?.[2] ?? word]);
  }
  return tables;
}

export function inputFile(path: string): InputFile {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) throw new StagelightError('invalid-input', `There is no file or folder ${path}.`);
  if (!found.isFile() && !found.isDirectory()) {
    const cause = 'Workers read parts of a file side by side, so save it to a file first.';
    throw new StagelightError('invalid-input', `${path} is a pipe or a device. ${cause}`);
  }
  return { path: resolve(path), name: basename(path) };
}

export async function tableOf(
  paths: string[],
  read: ReadOptions,
  spark: SparkOptions,
): Promise<JobRequest['tables'][string]> {
  if (!paths.some(isClusterPath)) return { kind: 'files', files: paths.map(inputFile), read };
  if (paths.length > 1) throw new UsageError('A table on a cluster is one file or one folder.');
  const header = read.header === undefined ? undefined : read.header === 'true';
  return describeClusterPath(spark, { path: paths[0]!, delimiter: read.delimiter, header });
}
