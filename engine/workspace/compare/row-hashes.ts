import type { Column, Dictionary } from '../../columns/batch.ts';

/** A 64-bit hash per row, as pairs of 32-bit words. */
export type RowHashes = Int32Array;

const MISSING = 0x5bd1e995;
const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/** Stirs two words into the hash at `row`. Each half depends on all that went in before. */
export function stir(hashes: RowHashes, row: number, low: number, high: number): void {
  let a = Math.imul(hashes[2 * row]! ^ low, 0x85ebca6b);
  a ^= a >>> 15;
  let b = Math.imul((hashes[2 * row + 1]! ^ high) + a, 0xc2b2ae35);
  b ^= b >>> 13;
  a = Math.imul(a + b + 1, 0x27d4eb2f);
  hashes[2 * row] = a ^ (a >>> 16);
  hashes[2 * row + 1] = b;
}

function stirNumber(hashes: RowHashes, row: number, value: number): void {
  // NaN has many bit patterns, and prints as one.
  if (Number.isNaN(value)) return stir(hashes, row, 1, MISSING);
  double[0] = value;
  stir(hashes, row, doubleWords[0]!, doubleWords[1]!);
}

function entryHashes({ bytes, offsets }: Dictionary): RowHashes {
  const hashes = new Int32Array(2 * (offsets.length - 1));
  for (let entry = 0; entry < offsets.length - 1; entry++) {
    const end = offsets[entry + 1]!;
    for (let at = offsets[entry]!; at < end; at++) stir(hashes, entry, bytes[at]!, end - at);
  }
  return hashes;
}

/** Gives a function that stirs in a row's value. */
function stirrerOf(column: Column, hashes: RowHashes, loose: boolean): (row: number) => void {
  switch (column.kind) {
    case 'double':
    case 'int':
    case 'boolean':
      return (row) => stirNumber(hashes, row, column.values[row]!);
    case 'long': {
      const { buffer, byteOffset, length } = column.values;
      const halves = new Int32Array(buffer, byteOffset, length * 2);
      return (row) => stir(hashes, row, halves[2 * row]!, halves[2 * row + 1]!);
    }
    case 'struct':
    case 'int128': {
      const fields = new Int32Array(2 * column.length);
      for (const field of column.fields) stirColumn(fields, field, loose);
      return (row) => stir(hashes, row, fields[2 * row]!, fields[2 * row + 1]!);
    }
    case 'text': {
      const entries = entryHashes(column.dictionary);
      const { codes } = column;
      return (row) => stir(hashes, row, entries[2 * codes[row]!]!, entries[2 * codes[row]! + 1]!);
    }
    case 'list': {
      const { offsets } = column;
      const items = new Int32Array(2 * offsets.at(-1)!);
      stirColumn(items, column.items, loose);
      return (row) => {
        let [low, high] = [offsets[row + 1]! - offsets[row]!, 0];
        for (let item = offsets[row]!; item < offsets[row + 1]!; item++) {
          if (loose)
            [low, high] = [(low + items[2 * item]!) | 0, (high + items[2 * item + 1]!) | 0];
          else stir(hashes, row, items[2 * item]!, items[2 * item + 1]!);
        }
        stir(hashes, row, low, high);
      };
    }
  }
}

/** With `loose`, the order of a list's items does not matter, as `collect_list` promises none. */
export function stirColumn(hashes: RowHashes, column: Column, loose: boolean): void {
  const stirValue = stirrerOf(column, hashes, loose);
  for (let row = 0; row < hashes.length / 2; row++) {
    if (column.nulls?.[row]) stir(hashes, row, MISSING, MISSING);
    else stirValue(row);
  }
}
