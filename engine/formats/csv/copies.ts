// Writes the unpacked copies from which compressed and wide-character files are read.
import { createHash, randomUUID } from 'node:crypto';
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';
import { iconv } from './code-pages.ts';
import type { Text } from './reading.ts';

const STEP_BYTES = 2 ** 20;
const LONGEST_LINE = 2 ** 26;

type Content = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** The path of the copy with this identity, which is written unless it is there already. */
export async function keepWritten(
  folder: string,
  identity: string,
  write: (path: string) => Promise<void>,
): Promise<string> {
  const path = join(
    folder,
    `${createHash('sha256').update(identity).digest('hex').slice(0, 24)}.txt`,
  );
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    await write(partial);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
  return path;
}

export function keepCopy(
  folder: string,
  identity: string,
  content: () => Content,
): Promise<string> {
  return keepWritten(folder, identity, (path) => pipeline(content(), createWriteStream(path)));
}

export async function* transcoded(path: string, encoding: string): AsyncIterable<string> {
  const decoder = iconv().getDecoder(encoding);
  let held = '';
  for await (const piece of createReadStream(path, { highWaterMark: STEP_BYTES })) {
    const text = held + decoder.write(piece as Buffer);
    // Half of a surrogate pair waits for its other half.
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield text.slice(0, text.length - held.length);
  }
  yield held + (decoder.end() ?? '');
}

/** The file's text as `convert` rewrites it, which is given whole lines, a character to a byte. */
export async function* converted(
  text: Text,
  convert: (lines: string, text: Text) => string,
): AsyncIterable<Buffer> {
  let held = '';
  for await (const piece of createReadStream(text.path, { highWaterMark: STEP_BYTES })) {
    const next = (piece as Buffer).toString('latin1');
    const end = (next.includes('\n') ? next.lastIndexOf('\n') : next.lastIndexOf('\r')) + 1;
    if (end > 0) yield Buffer.from(convert(held + next.slice(0, end), text), 'latin1');
    held = end > 0 ? next.slice(end) : held + next;
    if (held.length > LONGEST_LINE) {
      const message = `${text.name} has a line longer than the limit of ${formatSize(LONGEST_LINE)}.`;
      throw new StagelightError('limit-exceeded', message);
    }
  }
  yield Buffer.from(convert(held, text), 'latin1');
}
