import { readFileSync } from 'node:fs';
import { unzipSync, type Unzipped } from 'fflate';
import { StagelightError } from '../../../model/errors.ts';
import type { InputFile } from '../reading.ts';
import { inflatesTooFar } from './copies.ts';

/** Zip files, workbooks among them, are unpacked in memory. */
const MOST_IN_MEMORY = 2 ** 30;

/** An archive's files. None is inflated past the size that it declares. */
export function unzip(file: InputFile, inflatedLimit: number): Unzipped {
  const limit = Math.min(inflatedLimit, MOST_IN_MEMORY);
  let total = 0;
  try {
    const archive = readFileSync(file.path);
    unzipSync(archive, { filter: ({ originalSize }) => ((total += originalSize), false) });
    if (total <= limit) return unzipSync(archive, { filter: ({ name }) => !name.endsWith('/') });
  } catch (error) {
    const cause = (error as Error).message;
    throw new StagelightError(
      'invalid-input',
      `${file.name} is a damaged XLSX or zip file (${cause}).`,
    );
  }
  throw inflatesTooFar(file.name, limit);
}
