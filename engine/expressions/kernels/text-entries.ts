// Text functions whose other arguments are constants. They run over a dictionary's entries as those lie,
// a stretch at a time, and the rows then look their results up.
import type { Dictionary, LongColumn, TextColumn } from '../../columns/batch.ts';
import { inStretches } from '../../columns/stretches.ts';
import { takeEntries, ENTRIES_PER_ROW } from '../../columns/dictionary.ts';
import { gatherArray } from '../../columns/lending.ts';
import { longColumn } from '../../columns/numbers.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import type { Values } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { ColumnFunction } from '../entry.ts';
import { isSequence, sequence } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';

/** The entries to go through, and each row's place among them. */
export function entriesOf(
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
  const { codes, dictionary, nulls } = column as TextColumn;
  const { offsets } = dictionary;
  const ofRows = (all: Int32Array) =>
    isSequence(codes)
      ? all.subarray(codes[0], codes[0]! + codes.length)
      : gatherArray(all, codes, scratch);
  const values = scratch.octets(codes.length);
  expressionKernels().flagEmptyEntries(
    ofRows(offsets),
    ofRows(offsets.subarray(1)),
    codes.length,
    values,
  );
  return { kind: 'boolean', values, nulls };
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

function counting(
  fill: (text: number, offsets: Int32Array, out: BigInt64Array) => void,
): ColumnFunction {
  return ([column], _, scratch) =>
    longColumn(
      valuesByEntry(column as TextColumn, scratch, (length) => scratch.longs(length), fill),
      column!.nulls,
    );
}

export const characterCounts = counting((text, offsets, out) =>
  withScratch((scratch) => {
    const blocks = scratch.ints(((offsets.at(-1)! - offsets[0]!) >> 4) + 2);
    expressionKernels().countCharacters(text, offsets, out.length, blocks, out);
  }),
);

/** For `instr` and `locate` from the start. */
export function locating(part: string | undefined): ColumnFunction | undefined {
  if (!part) return undefined;
  const bytes = Buffer.from(part);
  return counting((text, offsets, out) =>
    expressionKernels().locateParts(text, offsets, out.length, bytes, bytes.length, out),
  );
}

/** Undefined if some row's text is anything but a plain integer. */
export function plainIntegers(column: TextColumn, scratch: Arena): LongColumn | undefined {
  const { entries, places } = entriesOf(column, scratch);
  const count = entries.offsets.length - 1;
  const [values, misfits] = [scratch.longs(count), scratch.octets(count)];
  inStretches(entries, (text, offsets, first, end) =>
    expressionKernels().parseIntegers(
      text,
      offsets,
      end - first,
      values.subarray(first, end),
      misfits.subarray(first, end),
    ),
  );
  const [flags, listed] = [byPlace(misfits, places, scratch), scratch.ints(places.length)];
  if (vectorKernels().listFlagged(flags, 1, column.nulls, places.length, listed) > 0)
    return undefined;
  return longColumn(byPlace(values, places, scratch), column.nulls);
}
