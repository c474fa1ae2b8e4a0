import { randomUUID } from 'node:crypto';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import type { ZipArchive } from '../../archives/zip.ts';
import { copySheet } from '../../xlsx/read.ts';
import type { Text } from '../reading.ts';
import { parseNumber } from '../values/numbers.ts';
import type { OpenContext } from './unpack.ts';

/** One sheet as CSV. A workbook without any values gives a text of no bytes. */
export async function sheetText(
  archive: ZipArchive,
  identity: string,
  options: ReadOptions,
  { folder, limits }: OpenContext,
): Promise<Text> {
  const path = join(folder, `${randomUUID()}.txt`);
  const workbook = await copySheet(archive, {
    sheet: options.sheet,
    path,
    inflatedLimit: limits.inflatedBytes,
    isFirstRules: isFirstRules(options),
    looksLikeNumber: (text) => parseNumber(text) !== undefined,
  }).catch((error: unknown) => {
    rmSync(path, { force: true });
    throw error;
  });
  return {
    name: archive.file.name,
    path,
    size: workbook ? statSync(path).size : 0,
    // Copies staged for Spark outlive a release, and the first one wrote other text for a sheet.
    identity: `${identity} sheet ${workbook?.sheet}`,
    encoding: 'utf-8',
    decoding: 'utf-8',
    workbook,
  };
}
