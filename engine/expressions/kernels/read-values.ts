import { isAscii } from 'node:buffer';
import type { Column, TextColumn, Value } from '../../columns/batch.ts';
import { doublesOf, fitsDoubles } from '../../columns/numbers.ts';
import { valueAt } from '../../columns/values.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { textBytes } from './text-builder.ts';
import { characterCounts } from './text-entries.ts';

/** Decoding so many bytes of ASCII takes about as long as one call to the decoder. */
const DECODED_PER_ROW = 256;

/** Every row's text. ASCII that lies close together is decoded in one call, and then cut up. */
export function textsOf(column: TextColumn): string[] {
  const { codes } = column;
  if (codes.length === 0) return [];
  const { bytes, offsets } = column.dictionary;
  let first = bytes.length;
  let last = 0;
  for (let row = 0; row < codes.length; row++) {
    first = Math.min(first, offsets[codes[row]!]!);
    last = Math.max(last, offsets[codes[row]! + 1]!);
  }
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isCheap = last - first <= codes.length * DECODED_PER_ROW;
  const whole = isCheap ? buffer.toString('latin1', first, last) : '';
  const isPlain = isCheap && isAscii(bytes.subarray(first, last));
  return withScratch((scratch) => {
    const counts =
      isCheap && !isPlain && doublesOf(characterCounts([column], codes.length, scratch), scratch);
    const texts: string[] = [];
    for (let row = 0; row < codes.length; row++) {
      const start = offsets[codes[row]!]!;
      const end = offsets[codes[row]! + 1]!;
      const isCut = isPlain || (counts && counts[row] === end - start);
      texts.push(
        isCut ? whole.slice(start - first, end - first) : buffer.toString('utf8', start, end),
      );
    }
    return texts;
  });
}

/** Reads rows as values. Unlike `valueAt`, it leaves no strings with the dictionary. */
export function valueReader(column: Column, scratch: Arena): (row: number) => Value {
  const { nulls } = column;
  if (column.kind === 'long' && fitsDoubles(column)) {
    const integers = doublesOf(column, scratch);
    return (row) => (nulls?.[row] ? null : integers[row]!);
  }
  if (column.kind !== 'text') return (row) => valueAt(column, row);
  scratch.charge(textBytes(column));
  const texts = textsOf(column);
  return (row) => (nulls?.[row] ? null : texts[row]!);
}
