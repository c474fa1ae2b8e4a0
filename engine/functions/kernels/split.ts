// `split` and `regexp_replace` for the simplest patterns, on bytes. Tokens are handed on as a
// dictionary with one entry each: whoever groups them has to hash them anyway.
import type { ListColumn, TextColumn } from '../../columns/batch.ts';
import { characterWidth, WIDE, type CharacterClass } from './character-class.ts';
import { entriesAsRows } from './column-parts.ts';
import { allocateText, TextBuilder, textBytes } from './text-builder.ts';

/** Where the tokens so far end. It is kept between batches, as its worst case is large. */
let tokenEnds = new Int32Array(0);

export function splitAtClass(column: TextColumn, separators: CharacterClass): ListColumn {
  const { codes, nulls } = column;
  const { bytes, offsets } = column.dictionary;
  const { byByte } = separators;
  const joinsRuns = +separators.repeats;
  const total = textBytes(column);
  if (tokenEnds.length < total + codes.length + 2) {
    tokenEnds = new Int32Array(2 * (total + codes.length + 2));
  }
  const ends = tokenEnds;
  const out = allocateText(total);
  const lists = new Int32Array(codes.length + 1);
  let size = 0;
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const end = offsets[codes[row]! + 1]!;
    let inRun = 0;
    for (let at = nulls?.[row] ? end : offsets[codes[row]!]!; at < end; at++) {
      const byte = bytes[at]!;
      let separates = byByte[byte]!;
      if (separates === WIDE) {
        const last = Math.min(at + characterWidth(byte), end) - 1;
        separates = +separators.hasWide(bytes, at, last + 1 - at);
        if (separates) at = last;
        while (at < last) out[size++] = bytes[at++]!;
        out[size] = bytes[at]!;
      } else {
        out[size] = byte;
      }
      // Without a branch that every word would mispredict. In plain form:
      // if (!separates) size++; else if (!inRun) ends[++count] = size;
      ends[count + 1] = size;
      size += separates ^ 1;
      count += separates & (inRun ^ 1);
      inRun = separates & joinsRuns;
    }
    ends[++count] = size;
    lists[row + 1] = count;
  }
  const dictionary = { bytes: out.subarray(0, size), offsets: ends.slice(0, count + 1) };
  return { kind: 'list', offsets: lists, items: entriesAsRows(dictionary, null), nulls };
}

export function replaceClass(
  column: TextColumn,
  found: CharacterClass,
  by: Uint8Array,
): TextColumn {
  const { codes } = column;
  const { bytes, offsets } = column.dictionary;
  const { byByte, repeats } = found;
  const text = new TextBuilder(codes.length, textBytes(column));
  for (let row = 0; row < codes.length; row++) {
    const start = offsets[codes[row]!]!;
    const end = offsets[codes[row]! + 1]!;
    const out = text.reserve((end - start) * Math.max(by.length, 1));
    let size = text.size;
    let runEnd = -1;
    for (let at = start; at < end;) {
      const byte = bytes[at]!;
      const kind = byByte[byte]!;
      if (kind === 0) {
        out[size++] = byte;
        at++;
        continue;
      }
      const next = kind === WIDE ? Math.min(at + characterWidth(byte), end) : at + 1;
      if (kind === WIDE && !found.hasWide(bytes, at, next - at)) {
        while (at < next) out[size++] = bytes[at++]!;
        continue;
      }
      if (!repeats || at !== runEnd) for (let i = 0; i < by.length; i++) out[size++] = by[i]!;
      at = runEnd = next;
    }
    text.size = size;
    text.endRow();
  }
  return text.finish(column.nulls);
}
