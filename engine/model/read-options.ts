// The keys of read settings. `skip` holds for every file, `skip@may.csv` for one file, and
// `type.amount` for one column.
import type { ReadOptions } from './reading.ts';

/** What can be set for one file of a table. */
export const FILE_KEYS = [
  'include',
  'sheet',
  'encoding',
  'delimiter',
  'quote',
  'escape',
  'trim',
  'header',
  'header-rows',
  'skip',
  'footer',
  'table',
];

export const fileKey = (key: string, file: string) => `${key}@${file}`;

export function parseKey(key: string): { setting: string; file?: string; column?: string } {
  const [, setting = '', mark, name] = /^([^.@]*)(?:([.@])(.*))?$/s.exec(key)!;
  return { setting, ...(mark && { [mark === '@' ? 'file' : 'column']: name }) };
}

/** The settings in force for one file. */
export function fileOptions(options: ReadOptions, file: string): ReadOptions {
  let own = options;
  for (const key of FILE_KEYS) {
    const value = options[fileKey(key, file)];
    if (value !== undefined) own = { ...own, [key]: value };
  }
  return own;
}

/** The same settings, for one file alone wherever that can be said. */
export function forFile(read: ReadOptions, file: string): ReadOptions {
  const entries = Object.entries(read).map(([key, value]) => [
    FILE_KEYS.includes(key) ? fileKey(key, file) : key,
    value,
  ]);
  return Object.fromEntries(entries) as ReadOptions;
}

/** The keys that name a column or a file that the table does not have. */
export function unusedKeys(options: ReadOptions, columns: string[], files: string[]): string[] {
  const [known, listed] = [new Set(columns.map((name) => name.toLowerCase())), new Set(files)];
  return Object.keys(options).filter((key) => {
    const { column, file } = parseKey(key);
    if (column !== undefined) return !known.has(column.toLowerCase());
    return file !== undefined && !listed.has(file);
  });
}

/** Whether a table is read by the guesses of the first release, so that it keeps its columns. */
export const isFirstRules = (options: ReadOptions) => options.rules === '1';
