import {
  columnLength,
  isNested,
  isNumbers,
  withRowArray,
  type Batch,
  type Column,
  type FlatColumn,
  type NumberColumn,
} from '../../columns/batch.ts';
import { mapArrays } from '../../columns/lending.ts';
import { sliceColumn } from '../../columns/select.ts';
import { cleared, withScratch, type Arena } from '../../kernels/arena.ts';
import type { Values } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { lend } from '../batches.ts';
import { DictionaryCutter } from '../dictionary-cutter.ts';
import type { Sink } from '../operator.ts';
import { StagedRows } from '../staged-rows.ts';
import { stageColumn } from '../staging.ts';

/** Gives the rows that have the places from `start` up to `end`. With a `lender`, their dictionary may be lent. */
type PlacedColumn = (start: number, end: number, lender?: Arena) => Column;

/** Reading in order and writing to a few places at once misses the cache far less than gathering. */
function placeArrays<Array extends Values>(
  parts: Array[],
  places: Int32Array,
  arena: Arena,
): Array {
  const placed = arena.like(parts[0]!, places.length);
  let at = 0;
  for (const part of parts) {
    vectorKernels().scatterValues(
      part,
      part.BYTES_PER_ELEMENT,
      places.subarray(at),
      part.length,
      placed,
    );
    at += part.length;
  }
  return placed;
}

function placeNested(pieces: Column[], places: Int32Array, arena: Arena): PlacedColumn {
  const batches = pieces.map((piece) => ({ length: columnLength(piece), columns: [piece] }));
  const staged = new StagedRows(batches, arena);
  const sequence = arena.ints(places.length);
  vectorKernels().fillSequence(sequence, 0, sequence.length);
  const rows = placeArrays([sequence], places, arena);
  return (start, end) => staged.takeColumn(0, rows.subarray(start, end));
}

function placeFlat(pieces: Column[], places: Int32Array, arena: Arena): Column {
  if (pieces.every(isNumbers)) {
    const place = <Array extends Values>(partOf: (piece: NumberColumn) => Array) =>
      placeArrays(pieces.map(partOf), places, arena);
    const nulls = pieces.some((piece) => piece.nulls)
      ? place(({ nulls, values }) => nulls ?? new Uint8Array(values.length))
      : null;
    return withRowArray(
      pieces[0]!,
      place((piece) => piece.values),
      nulls,
    );
  }
  const staged = stageColumn(pieces, arena) as FlatColumn;
  return mapArrays(staged, (array) => {
    const placed = placeArrays([array], places, arena);
    arena.release(array);
    return placed;
  });
}

function placeColumn(pieces: Column[], places: Int32Array, arena: Arena): PlacedColumn {
  if (isNested(pieces[0]!)) return placeNested(pieces, places, arena);
  const placed = placeFlat(pieces, places, arena);
  const dictionaries = new DictionaryCutter(arena);
  return (start, end, lender) => {
    const slice = sliceColumn(placed, start, end);
    return slice.kind === 'text' ? dictionaries.cut(slice, lender) : slice;
  };
}

/**
 * Pushes to each sink, as one batch and in their order, the rows that `buckets` assigns to it.
 * `buckets` has an element for each row of the batches, and may be overwritten.
 */
export function scatter(
  batches: readonly Batch[],
  buckets: Int32Array,
  sinks: readonly Sink[],
): void {
  withScratch((scratch) => {
    const places = scratch.staged(buckets);
    const starts = cleared(scratch.ints(sinks.length + 2));
    vectorKernels().placeByGroup(places, places.length, sinks.length, starts);
    const piecesOf = (i: number) => batches.map((batch) => batch.columns[i]!);
    const columns = batches[0]!.columns.map((_, i) => placeColumn(piecesOf(i), places, scratch));
    sinks.forEach((sink, bucket) => {
      const [start, end] = [starts[bucket]!, starts[bucket + 1]!];
      if (start === end) return;
      withScratch((own) => {
        const lender = sink.borrows === 'dictionaries' ? own : undefined;
        lend(
          { length: end - start, columns: columns.map((rowsAt) => rowsAt(start, end, lender)) },
          sink,
        );
      });
    });
  });
}
