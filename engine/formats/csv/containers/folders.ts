import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { StagelightError } from '../../../model/errors.ts';
import { fileKey } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { isMarker, tableFiles, type LeftOut } from '../../../model/table-files.ts';
import type { InputFile } from '../reading.ts';
import { cannotRead } from '../scan/text-file.ts';

const DEEPEST_FOLDER = 8;

/** What `include@FILE` says of a file, if anything. */
export function isIncluded(options: ReadOptions, name: string): boolean | undefined {
  const value = options[fileKey('include', name)];
  return value === undefined ? undefined : value === 'true';
}

function namesIn(folder: string, depth: number): string[] {
  return readdirSync(folder).flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats?.isFile()) return [name];
    if (!stats?.isDirectory() || depth === DEEPEST_FOLDER || isMarker(name)) return [];
    return namesIn(join(folder, name), depth + 1).map((inner) => `${name}/${inner}`);
  });
}

/** The file itself or, for a folder, the data files in and below it. */
export function expandFolder(
  file: InputFile,
  options: ReadOptions,
  leftOut: LeftOut[],
): InputFile[] {
  let names;
  try {
    if (!statSync(file.path).isDirectory()) return [file];
    names = namesIn(file.path, 0);
  } catch (error) {
    throw cannotRead(file.name, error);
  }
  const sorted = tableFiles(names, (name) => isIncluded(options, name));
  if (sorted.taken.length === 0) {
    throw new StagelightError('invalid-input', `The folder ${file.name} holds no data files.`);
  }
  for (const one of sorted.leftOut) leftOut.push(one);
  return sorted.taken.map((name) => ({ path: join(file.path, name), name }));
}

/** The columns that Spark and Hive leave out of a file, and put in its path: `year=2024/part-0.csv`. */
export function folderConstants(name: string): Record<string, string> | undefined {
  const pairs = Array.from(name.matchAll(/(?<=^|\/)([^/=]+)=([^/]*)(?=\/)/g), ([, key, value]) => {
    const unescaped = (text: string) =>
      text.replace(/%([0-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return [
      unescaped(key!),
      value === '__HIVE_DEFAULT_PARTITION__' ? '' : unescaped(value!),
    ] as const;
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}
