// Text functions that work on UTF-8 bytes, without making JavaScript strings.
import { isAscii } from 'node:buffer';
import type { Column, ListColumn, TextColumn } from '../../columns/batch.ts';
import { doublesOf, numberColumn } from '../../columns/numbers.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { literalText } from '../type-rules.ts';
import { anyMissing } from './column-parts.ts';
import { TextBuilder, textBytes } from './text-builder.ts';
import { characterCounts, matchingParts } from './text-entries.ts';

/** From this length on, a native check repays the cost of calling it. */
const LONG_TEXT_BYTES = 256;

const isContinuation = (byte: number) => (byte & 0xc0) === 0x80;

function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > LONG_TEXT_BYTES && isAscii(bytes.subarray(start, end))) return end - start;
  let count = 0;
  for (let at = start; at < end; at++) count += +!isContinuation(bytes[at]!);
  return count;
}

/** Where the character `count` characters on from `start` begins. */
function skipCharacters(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    at++;
    while (at < end && isContinuation(bytes[at]!)) at++;
  }
  return at;
}

export function textLength(unit: 'characters' | 'bytes'): () => ColumnFunction {
  if (unit === 'characters') return () => characterCounts;
  return () => (args, length, scratch) => {
    const { codes, dictionary, nulls } = args[0] as TextColumn;
    const { offsets } = dictionary;
    const values = scratch.doubles(length);
    for (let row = 0; row < length; row++)
      values[row] = offsets[codes[row]! + 1]! - offsets[codes[row]!]!;
    return numberColumn('long', values, nulls, scratch);
  };
}

/** Positions count from 1, or from the end if negative; 0 is taken for 1. */
export function substring(args: readonly Column[], length: number, scratch: Arena): TextColumn {
  const { codes, dictionary } = args[0] as TextColumn;
  const { bytes, offsets } = dictionary;
  const positions = doublesOf(args[1]!, scratch);
  const counts = args[2] && doublesOf(args[2], scratch);
  const text = new TextBuilder(length, length * 8, scratch);
  for (let row = 0; row < length; row++) {
    const start = offsets[codes[row]!]!;
    const end = offsets[codes[row]! + 1]!;
    const position = positions[row]!;
    const first =
      position < 0 ? countCharacters(bytes, start, end) + position : Math.max(position - 1, 0);
    const from = skipCharacters(bytes, start, end, first);
    const to = counts ? skipCharacters(bytes, from, end, counts[row]! + Math.min(first, 0)) : end;
    text.append(bytes, from, to);
    text.endRow();
  }
  return text.finish(anyMissing(args, scratch));
}

export function concatenate(args: readonly Column[], length: number, scratch: Arena): TextColumn {
  const columns = args as TextColumn[];
  const total = columns.reduce((sum, column) => sum + textBytes(column), 0);
  const text = new TextBuilder(length, total, scratch);
  for (let row = 0; row < length; row++) {
    for (const { dictionary, codes } of columns) text.appendEntry(dictionary, codes[row]!);
    text.endRow();
  }
  return text.finish(anyMissing(args, scratch));
}

/** The arguments are a separator, then text or arrays of text, of which the missing are left out. */
export function joinPresent(args: readonly Column[], length: number, scratch: Arena): TextColumn {
  const [separators, ...parts] = args as [TextColumn, ...(TextColumn | ListColumn)[]];
  const text = new TextBuilder(length, length * 32, scratch);
  for (let row = 0; row < length; row++) {
    let count = 0;
    for (const part of parts) {
      if (part.nulls?.[row]) continue;
      const isList = part.kind === 'list';
      const { codes, dictionary, nulls } = isList ? (part.items as TextColumn) : part;
      const end = isList ? part.offsets[row + 1]! : row + 1;
      for (let item = isList ? part.offsets[row]! : row; item < end; item++) {
        if (nulls?.[item]) continue;
        if (count++ > 0) text.appendEntry(separators.dictionary, separators.codes[row]!);
        text.appendEntry(dictionary, codes[item]!);
      }
    }
    text.endRow();
  }
  return text.finish(separators.nulls);
}

function occursAt(bytes: Uint8Array, at: number, part: Uint8Array, from: number, to: number) {
  for (let i = from; i < to; i++) if (bytes[at + i - from] !== part[i]) return false;
  return true;
}

/** Whether the second argument occurs in the first, at the given place. */
export function occurs(place: 'start' | 'end' | 'anywhere'): (call: Call) => ColumnFunction {
  const byRow: ColumnFunction = (args, length, scratch) => {
    const [whole, part] = args as [TextColumn, TextColumn];
    const { bytes, offsets } = whole.dictionary;
    const { bytes: partBytes, offsets: partOffsets } = part.dictionary;
    const values = new Uint8Array(length);
    for (let row = 0; row < length; row++) {
      const from = partOffsets[part.codes[row]!]!;
      const to = partOffsets[part.codes[row]! + 1]!;
      const earliest = offsets[whole.codes[row]!]!;
      const latest = offsets[whole.codes[row]! + 1]! - (to - from);
      if (latest < earliest) continue;
      const last = place === 'start' ? earliest : latest;
      let at = place === 'end' ? latest : earliest;
      while (at <= last && !occursAt(bytes, at, partBytes, from, to)) at++;
      values[row] = +(at <= last);
    }
    return { kind: 'boolean', values, nulls: anyMissing(args, scratch) };
  };
  return ({ args }) => {
    const part = literalText(args[1]);
    if (part === undefined) return byRow;
    return matchingParts([
      ...(place === 'start' ? [] : ['']),
      part,
      ...(place === 'end' ? [] : ['']),
    ]);
  };
}
