import type { Dialect, Layout } from '../reading.ts';
import { afterLineEnd, byteOf, isLineEnd, RecordScanner } from './record-scanner.ts';
import type { TextFile } from './text-file.ts';

const LOOK_BACK = 2 ** 16;
const LOOK_AHEAD = 2 ** 18;
const STEP = 2 ** 12;

/** The first line start from `from` on, if there is one before `to`. */
export function firstLineStart(file: TextFile, from: number, to: number, end: number): number {
  for (let position = from - 1; position < to - 1; position += STEP) {
    const bytes = file.read(position, Math.min(position + STEP + 1, end));
    const at = bytes.findIndex(isLineEnd);
    if (at >= 0 && at < STEP) return position + afterLineEnd(bytes, at);
  }
  return to;
}

/**
 * Where the quoted field that is still open at the end of `bytes` starts, or -1 if none is.
 * Going backwards, a quote with text on one side shows the state; those after it each toggle it.
 */
function openQuote(bytes: Buffer, dialect: Dialect): number {
  const quote = byteOf(dialect.quote);
  const isSeparator = (byte: number | undefined) =>
    byte === undefined ||
    byte === byteOf(dialect.delimiter) ||
    isLineEnd(byte) ||
    (dialect.trim && byte === byteOf(' '));
  let nearest = -1;
  let isInside = false;
  for (let last = bytes.lastIndexOf(quote); last >= 0;) {
    let first = last;
    while (bytes[first - 1] === quote) first--;
    const isEscaped = bytes[first - 1] === byteOf(dialect.escape);
    if ((last - first) % 2 === (isEscaped ? 1 : 0)) {
      if (!isSeparator(bytes[first - 1])) break;
      if (nearest < 0) nearest = first;
      isInside = !isInside;
      if (!isSeparator(bytes[last + 1])) break;
    }
    last = first > 0 ? bytes.lastIndexOf(quote, first - 1) : -1;
  }
  return isInside ? nearest : -1;
}

/** Guesses where the first record from `from` on starts; `to` or more if none does before `to`. */
export function guessFirstRecord(file: TextFile, layout: Layout, from: number, to: number): number {
  const lineStart = firstLineStart(file, from, to, layout.end);
  if (lineStart >= to || layout.dialect.quote === '') return lineStart;
  const back = Math.max(layout.start, lineStart - LOOK_BACK);
  const open = openQuote(file.read(back, lineStart), layout.dialect);
  if (open < 0) return lineStart;

  const record = new RecordScanner(layout.dialect);
  for (let size = STEP; size <= LOOK_AHEAD; size *= 4) {
    const { bytes, end, isLast } = file.readLines(back + open, size, layout.end);
    if (end > 0 && record.scan(bytes, 0, end, isLast)) {
      return Math.max(lineStart, back + open + record.next);
    }
  }
  return lineStart;
}
