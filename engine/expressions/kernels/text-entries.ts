// Text functions whose other arguments are constants. They run over a dictionary's entries as those lie,
// a stretch at a time, and the rows then look their results up.
import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { inStretches } from '../../columns/stretches.ts';
import { takeEntries } from '../../columns/dictionary.ts';
import { gatherArray } from '../../columns/lending.ts';
import { longColumn } from '../../columns/numbers.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { copyOf, copyTo, type Values } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { literalNumber, literalText } from '../type-rules.ts';
import { isSequence, sequence, uninitialisedBytes } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';

/** Going through so many unused entries costs what picking out one does. */
const ENTRIES_PER_ROW = 6;

/** The entries to go through, and each row's place among them. */
function entriesOf(
  { codes, dictionary }: TextColumn,
  scratch: Arena,
): { entries: Dictionary; places: Int32Array } {
  const bounds = scratch.ints(2);
  if (isSequence(codes)) bounds.set([codes[0]!, codes.at(-1)!]);
  else vectorKernels().boundInts(codes, codes.length, bounds);
  const [least, most] = [bounds[0]!, bounds[1]!];
  if (most - least >= codes.length * ENTRIES_PER_ROW)
    return { entries: takeEntries(dictionary, codes), places: sequence(codes.length) };
  const entries = {
    bytes: dictionary.bytes,
    offsets: dictionary.offsets.subarray(least, most + 2),
  };
  if (least === 0) return { entries, places: codes };
  const places = scratch.join([codes]);
  vectorKernels().shiftInts(places, places.length, -least);
  return { entries, places };
}

function valuesByEntry<Array extends Values>(
  column: TextColumn,
  scratch: Arena,
  make: (count: number) => Array,
  fill: (text: number, offsets: Int32Array, out: Array) => void,
): Array {
  const { entries, places } = entriesOf(column, scratch);
  const values = make(entries.offsets.length - 1);
  inStretches(entries, (text, offsets, first, end) =>
    fill(text, offsets, values.subarray(first, end) as Array),
  );
  return byPlace(values, places, scratch);
}

function byPlace<Array extends Values>(values: Array, places: Int32Array, scratch: Arena): Array {
  return isSequence(places) && places[0] === 0 ? values : gatherArray(values, places, scratch);
}

function testing(
  fill: (text: number, offsets: Int32Array, out: Uint8Array) => void,
): ColumnFunction {
  return ([column], _, scratch) => {
    const values = valuesByEntry(
      column as TextColumn,
      scratch,
      (count) => scratch.octets(count),
      fill,
    );
    return { kind: 'boolean', values, nulls: column!.nulls };
  };
}

/** It need not read the text. */
export const beingEmpty: ColumnFunction = ([column], _, scratch) => {
  const { entries, places } = entriesOf(column as TextColumn, scratch);
  const flags = scratch.octets(entries.offsets.length - 1);
  expressionKernels().flagEmptyEntries(entries.offsets, flags.length, flags);
  return { kind: 'boolean', values: byPlace(flags, places, scratch), nulls: column!.nulls };
};

/** Whether text is these parts, with anything between them. */
export function matchingParts(given: readonly string[]): ColumnFunction {
  const parts = given
    .filter((part, i) => part !== '' || i === 0 || i === given.length - 1)
    .map((part) => Buffer.from(part));
  const bounds = new Int32Array(parts.length + 1);
  parts.forEach(({ length }, i) => (bounds[i + 1] = bounds[i]! + length));
  const bytes = Buffer.concat(parts);
  return testing((text, offsets, out) =>
    expressionKernels().matchParts(text, offsets, out.length, bytes, bounds, parts.length, out),
  );
}

export function beingAmong(members: Dictionary): ColumnFunction {
  const count = members.offsets.length - 1;
  return testing((text, offsets, out) =>
    expressionKernels().flagTexts(
      text,
      offsets,
      out.length,
      members.bytes,
      members.offsets,
      count,
      out,
    ),
  );
}

export function sortingBefore(other: string, orEqual: boolean): ColumnFunction {
  const bytes = Buffer.from(other);
  return testing((text, offsets, out) =>
    expressionKernels().flagBefore(text, offsets, out.length, bytes, bytes.length, orEqual, out),
  );
}

export const characterCounts: ColumnFunction = ([column], _, scratch) => {
  const count = (text: number, offsets: Int32Array, out: BigInt64Array) =>
    expressionKernels().countCharacters(text, offsets, out.length, out);
  return longColumn(
    valuesByEntry(column as TextColumn, scratch, (length) => scratch.longs(length), count),
    column!.nulls,
  );
};

/** `cut` writes a part of each entry to `to`, and where each ends. */
function cutting(
  cut: (text: number, offsets: Int32Array, to: Uint8Array, ends: Int32Array) => void,
): ColumnFunction {
  return ([column], _, scratch): Column => {
    const { entries, places } = entriesOf(column as TextColumn, scratch);
    const offsets = new Int32Array(entries.offsets.length);
    const pieces: Uint8Array[] = [];
    inStretches(entries, (text, bounds, first, end) =>
      withScratch((own) => {
        const [to, ends] = [own.octets(bounds.at(-1)! - bounds[0]!), own.ints(end - first)];
        cut(text, bounds, to, ends);
        scratch.charge(ends.at(-1)!);
        pieces.push(copyOf(to.subarray(0, ends.at(-1))));
        vectorKernels().shiftInts(ends, ends.length, offsets[first]!);
        copyTo(ends, offsets.buffer, (first + 1) * Int32Array.BYTES_PER_ELEMENT);
      }),
    );
    const bytes = pieces.length === 1 ? pieces[0]! : new Uint8Array(Buffer.concat(pieces));
    return { kind: 'text', codes: places, dictionary: { bytes, offsets }, nulls: column!.nulls };
  };
}

const MOST_COUNT = 2 ** 30;

/** For `substring` from a constant position that counts from the start. */
export function cuttingCharacters({
  args: [, position, length],
}: Call): ColumnFunction | undefined {
  const [first, count] = [literalNumber(position), length ? literalNumber(length) : MOST_COUNT];
  if (first === undefined || first < 0 || count === undefined) return undefined;
  const [skipped, taken] = [first - 1, count].map((amount) =>
    Math.max(0, Math.min(amount, MOST_COUNT)),
  );
  return cutting((text, offsets, to, ends) =>
    expressionKernels().cutCharacters(text, offsets, ends.length, skipped!, taken!, to, ends),
  );
}

/** For `split_part` likewise. */
export function cuttingParts({ args }: Call): ColumnFunction | undefined {
  const [delimiter, position = 0] = [
    Buffer.from(literalText(args[1]) ?? ''),
    literalNumber(args[2]),
  ];
  if (delimiter.length === 0 || position < 1 || position > MOST_COUNT) return undefined;
  return cutting((text, offsets, to, ends) =>
    expressionKernels().cutParts(
      text,
      offsets,
      ends.length,
      delimiter,
      delimiter.length,
      position - 1,
      to,
      ends,
    ),
  );
}

/** The same text in the other case; undefined unless it is all ASCII. `first` is the first letter that changes. */
export function asciiCase(
  column: TextColumn,
  first: 'a' | 'A',
  scratch: Arena,
): Column | undefined {
  const { entries, places } = entriesOf(column, scratch);
  const start = entries.offsets[0]!;
  scratch.charge(entries.offsets.at(-1)! - start);
  const bytes = uninitialisedBytes(entries.offsets.at(-1)! - start);
  let isAscii = true as boolean;
  inStretches(entries, (text, bounds) => {
    const [from, size] = [text + bounds[0]!, bounds.at(-1)! - bounds[0]!];
    isAscii &&= expressionKernels().flipCase(from, size, first.charCodeAt(0), from) === 1;
    if (isAscii)
      copyTo(new Uint8Array(bounds.buffer, from, size), bytes.buffer, bounds[0]! - start);
  });
  if (!isAscii) return undefined;
  const offsets = scratch.join([entries.offsets]);
  vectorKernels().shiftInts(offsets, offsets.length, -start);
  return {
    kind: 'text',
    codes: places,
    dictionary: { bytes, offsets: copyOf(offsets) },
    nulls: column.nulls,
  };
}
