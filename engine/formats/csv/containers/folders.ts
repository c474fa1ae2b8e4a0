import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { StagelightError } from '../../../model/errors.ts';
import type { InputFile } from '../reading.ts';
import { cannotRead } from '../scan/text-file.ts';

const DEEPEST_FOLDER = 8;
/** Hidden files, Hadoop's `_SUCCESS`, and the locks and thumbnails that other programs leave. */
const NOT_DATA = /^([._]|~\$|thumbs\.db$|desktop\.ini$|readme\b|licen[cs]e\b)|\.crc$/i;
const TABLE = /\.(csv|tsv|tab|psv|xlsx|xlsm)(\.gz)?$/i;
const COULD_BE_TABLE = /(\.(txt|dat|data|log|gz)|^[^.]*)$/i;

const naturalKey = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

/** Which of a folder's or an archive's files make up its table, in order: `2.csv` before `10.csv`. */
export function tableFiles(names: string[]): { chosen: string[]; ignored: string[] } {
  const visible = names.filter((name) => !name.split('/').some((part) => NOT_DATA.test(part)));
  const tables = visible.filter((name) => TABLE.test(name));
  const chosen = tables.length > 0 ? tables : visible.filter((name) => COULD_BE_TABLE.test(name));
  chosen.sort((a, b) => (naturalKey(a) < naturalKey(b) ? -1 : 1));
  return { chosen, ignored: visible.filter((name) => !chosen.includes(name)) };
}

function namesIn(folder: string, depth: number): string[] {
  return readdirSync(folder).flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats?.isFile()) return [name];
    if (!stats?.isDirectory() || depth === DEEPEST_FOLDER || NOT_DATA.test(name)) return [];
    return namesIn(join(folder, name), depth + 1).map((inner) => `${name}/${inner}`);
  });
}

/** The file itself or, for a folder, the data files in and below it. */
export function expandFolder(file: InputFile): { files: InputFile[]; ignored: string[] } {
  let names;
  try {
    if (!statSync(file.path).isDirectory()) return { files: [file], ignored: [] };
    names = namesIn(file.path, 0);
  } catch (error) {
    throw cannotRead(file.name, error);
  }
  const { chosen, ignored } = tableFiles(names);
  if (chosen.length === 0) {
    throw new StagelightError('invalid-input', `The folder ${file.name} holds no data files.`);
  }
  return { files: chosen.map((name) => ({ path: join(file.path, name), name })), ignored };
}
