// Values as signed 32-bit words that sort as the values do, most significant word first.
// `flip` is 0 for ascending order and -1 for descending: it inverts every bit.
import type { Dictionary } from '../../columns/batch.ts';
import { halvesOf } from '../arrays.ts';
import type { WordSource } from './ordering.ts';

const SIGN = -0x80000000;
const LARGEST = 0x7fffffff;

/** A text word is three bytes, then how many remain: 0 to 3, or 4 for more than these three. */
export const TEXT_WORD_BYTES = 3;

export function byteWords(values: Uint8Array, flip: number): WordSource {
  return (rows, start, end, words) => {
    for (let i = start; i < end; i++) words[i] = values[rows[i]!]! ^ flip;
  };
}

export function rankWords(codes: Int32Array, ranks: Int32Array, flip: number): WordSource {
  return (rows, start, end, words) => {
    for (let i = start; i < end; i++) words[i] = ranks[codes[rows[i]!]!]! ^ flip;
  };
}

function areWords(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++)
    if ((values[row]! | 0) !== values[row]) return false;
  return true;
}

export function doubleWords(values: Float64Array, flip: number): WordSource[] {
  const whole: WordSource = (rows, start, end, words) => {
    for (let i = start; i < end; i++) words[i] = values[rows[i]!]! ^ flip;
  };
  if (areWords(values)) return [whole];

  // A negative number's bits grow with its size, so they are inverted. Zeros and NaNs are unified.
  const bits = halvesOf(values);
  const high: WordSource = (rows, start, end, words) => {
    for (let i = start; i < end; i++) {
      const value = values[rows[i]!]!;
      const half = bits[rows[i]! * 2 + 1]!;
      const word =
        Math.abs(value) > 0 ? half ^ ((half >> 31) & LARGEST) : value === 0 ? 0 : LARGEST;
      words[i] = word ^ flip;
    }
  };
  const low: WordSource = (rows, start, end, words) => {
    for (let i = start; i < end; i++) {
      const row = rows[i]!;
      const half = Math.abs(values[row]!) > 0 ? bits[row * 2]! ^ (bits[row * 2 + 1]! >> 31) : 0;
      words[i] = half ^ SIGN ^ flip;
    }
  };
  return [high, low];
}

export function longWords(values: BigInt64Array, flip: number): WordSource[] {
  const halves = halvesOf(values);
  const half =
    (offset: number, mask: number): WordSource =>
    (rows, start, end, words) => {
      for (let i = start; i < end; i++) words[i] = halves[rows[i]! * 2 + offset]! ^ mask;
    };
  return [half(1, flip), half(0, SIGN ^ flip)];
}

/** The word that starts `depth` bytes into each string. */
export function textWords(
  codes: Int32Array,
  { bytes, offsets }: Dictionary,
  depth: number,
  flip: number,
): WordSource {
  return (rows, start, end, words) => {
    for (let i = start; i < end; i++) {
      const code = codes[rows[i]!]!;
      const at = offsets[code]! + depth;
      const left = offsets[code + 1]! - at;
      let word = Math.min(left, TEXT_WORD_BYTES + 1);
      if (left > 0) word |= bytes[at]! << 19;
      if (left > 1) word |= bytes[at + 1]! << 11;
      if (left > 2) word |= bytes[at + 2]! << 3;
      words[i] = word ^ flip;
    }
  };
}
