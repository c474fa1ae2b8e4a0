import type { Text } from '../reading.ts';
import { afterLineEnd, isLineEnd } from '../scan/record-scanner.ts';
import type { TextFile } from '../scan/text-file.ts';
import { byteOrderMark } from './encoding.ts';
import type { TextSample } from './sample.ts';

const HEAD_BYTES = 2 ** 16;
export const LONGEST_HEAD = 2 ** 24;
const LEAST_LINES = 4;
const FEW_COMMENTS = 16;

/** The same sample, starting some lines further down. */
export function skipLines(sample: TextSample, lines: number): TextSample {
  const { bytes, end } = sample;
  let { start } = sample;
  for (; lines > 0 && start < end; lines--) {
    while (!isLineEnd(bytes[start])) start++;
    start = afterLineEnd(bytes, start);
  }
  return { ...sample, start: Math.min(start, end) };
}

/** The top of a file, long enough to hold a few lines below the skipped ones. */
export function readHead(file: TextFile, text: Text, skip: number): TextSample {
  for (let size = HEAD_BYTES; ; size *= 4) {
    const lines = file.readLines(0, size, text.size);
    const start = byteOrderMark(lines.bytes)?.length ?? 0;
    const sample = { ...lines, start, decoding: text.decoding };
    const isEnough = skipLines(sample, skip + LEAST_LINES).start < lines.end;
    if (isEnough || lines.isLast || size >= LONGEST_HEAD) return sample;
  }
}

/** The delimiter that a first line such as `sep=;` names. */
export function declaredDelimiter({ bytes, start }: TextSample): string | undefined {
  const firstLine = bytes.toString('latin1', start, start + 24);
  return /^"?sep=([^\r\n\w\x80-\xff])"?[,;\t]*[\r\n]/i.exec(firstLine)?.[1];
}

/** How many lines at the top are comments, where they are too many to be judged among the rows. */
export function longPreamble({ bytes, start, end }: TextSample): number {
  const top = bytes.toString('latin1', start, end);
  const comment = /(?:(?:#(?![\da-f]{3,8}\b|\d)|\/\/|% )[^\r\n]*)?(?:\r\n?|\n)/iy;
  let lines = 0;
  while (comment.test(top)) lines++;
  return lines > FEW_COMMENTS ? lines : 0;
}
