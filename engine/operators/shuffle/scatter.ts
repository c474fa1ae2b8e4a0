import type { Batch, Column, DoubleColumn } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { sliceBatch, takeColumn } from '../../columns/select.ts';
import { groupStarts, ScratchInts } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import type { Sink } from '../operator.ts';

const placeScratch = new ScratchInts();

/** Where each row goes once rows are ordered by bucket. */
function placesOf(buckets: Int32Array, starts: Int32Array): Int32Array {
  const next = starts.slice();
  const places = placeScratch.take(buckets.length);
  for (let row = 0; row < buckets.length; row++) places[row] = next[buckets[row]!]!++;
  return places;
}

function placeDoubles(from: Float64Array, places: Int32Array, first: number, to: Float64Array) {
  for (let row = 0; row < from.length; row++) to[places[first + row]!] = from[row]!;
}

function placeInts(from: Int32Array, places: Int32Array): Int32Array {
  const to = new Int32Array(places.length);
  for (let row = 0; row < from.length; row++) to[places[row]!] = from[row]!;
  return to;
}

function placeNulls(pieces: readonly Column[], lengths: number[], places: Int32Array) {
  if (pieces.every((piece) => !piece.nulls)) return null;
  const to = new Uint8Array(places.length);
  let first = 0;
  pieces.forEach(({ nulls }, i) => {
    if (nulls) for (let row = 0; row < nulls.length; row++) to[places[first + row]!] = nulls[row]!;
    first += lengths[i]!;
  });
  return to;
}

/** The pieces as one column, with each row at its place. Reads in order, which is the quick way. */
function placeColumn(pieces: readonly Column[], lengths: number[], places: Int32Array): Column {
  if (pieces.every((piece): piece is DoubleColumn => piece.kind === 'double')) {
    const values = new Float64Array(places.length);
    let first = 0;
    for (const piece of pieces) {
      placeDoubles(piece.values, places, first, values);
      first += piece.values.length;
    }
    return doubleColumn(values, placeNulls(pieces, lengths, places));
  }
  const whole = concatColumns(pieces);
  if (whole.kind === 'text') {
    const codes = placeInts(whole.codes, places);
    const nulls = placeNulls(pieces, lengths, places);
    return { kind: 'text', codes, dictionary: whole.dictionary, nulls };
  }
  const rows = new Int32Array(places.length);
  for (let row = 0; row < rows.length; row++) rows[places[row]!] = row;
  return takeColumn(whole, rows);
}

/** Pushes to each sink, as one batch and in their order, the rows that `buckets` assigns to it. */
export function scatter(batches: readonly Batch[], buckets: Int32Array, sinks: readonly Sink[]) {
  const starts = groupStarts(buckets, sinks.length);
  const places = placesOf(buckets, starts);
  const lengths = batches.map((batch) => batch.length);
  const columns = batches[0]!.columns.map((_, i) =>
    placeColumn(
      batches.map((batch) => batch.columns[i]!),
      lengths,
      places,
    ),
  );
  const ordered = { length: buckets.length, columns };
  sinks.forEach((sink, bucket) => {
    const [start, end] = [starts[bucket]!, starts[bucket + 1]!];
    if (start < end) sink.push(sliceBatch(ordered, start, end));
  });
}
