// Joins columns end to end in the kernels' memory.
import {
  columnLength,
  isNested,
  rowArray,
  withRowArray,
  type Column,
  type Dictionary,
  type FlatColumn,
  type ListColumn,
  type StructColumn,
  type TextColumn,
} from '../columns/batch.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { itemsOf } from '../columns/select.ts';
import type { Arena } from '../kernels/arena.ts';
import { heap } from '../kernels/heap.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';

function stageOffsets(parts: readonly Int32Array[], arena: Arena): Int32Array {
  const offsets = arena.ints(parts.reduce((sum, part) => sum + part.length - 1, 1));
  offsets[0] = 0;
  let at = 0;
  for (const part of parts) {
    const shift = offsets[at]! - part[0]!;
    offsets.set(part, at);
    vectorKernels().shiftInts(offsets.subarray(at), part.length, shift);
    at += part.length - 1;
  }
  return offsets;
}

export function isStaged({ bytes, offsets }: Dictionary): boolean {
  return heap().holds(bytes) && heap().holds(offsets);
}

export function stageDictionary({ bytes, offsets }: Dictionary, arena: Arena): Dictionary {
  return { bytes: arena.join([bytes.subarray(0, offsets.at(-1))]), offsets: arena.join([offsets]) };
}

function stageText(pieces: readonly TextColumn[], nulls: Uint8Array | null, arena: Arena): Column {
  const codes = arena.join(pieces.map((piece) => piece.codes));
  const { dictionary: first } = pieces[0]!;
  if (isStaged(first) && pieces.every(({ dictionary }) => dictionary === first))
    return { kind: 'text', codes, dictionary: first, nulls };
  const firstCodes = new Map<Dictionary, number>();
  let [row, entries] = [0, 0];
  for (const { dictionary, codes: own } of pieces) {
    if (!firstCodes.has(dictionary)) {
      firstCodes.set(dictionary, entries);
      entries += dictionarySize(dictionary);
    }
    vectorKernels().shiftInts(codes.subarray(row), own.length, firstCodes.get(dictionary)!);
    row += own.length;
  }
  const parts = [...firstCodes.keys()];
  const bytes = arena.join(parts.map((d) => d.bytes.subarray(d.offsets[0], d.offsets.at(-1))));
  const offsets = stageOffsets(
    parts.map((part) => part.offsets),
    arena,
  );
  return { kind: 'text', codes, dictionary: { bytes, offsets }, nulls };
}

function stageLists(pieces: readonly ListColumn[], nulls: Uint8Array | null, arena: Arena): Column {
  const offsets = stageOffsets(
    pieces.map((piece) => piece.offsets),
    arena,
  );
  const items = pieces.map(itemsOf);
  return { kind: 'list', offsets, items: stageColumn(items, arena), nulls };
}

/** One or more columns of one type, so the first one's kind vouches for the casts. A dictionary that all have there already is not copied. */
export function stageColumn(pieces: readonly Column[], arena: Arena): Column {
  const first = pieces[0]!;
  const nulls = pieces.some((piece) => piece.nulls)
    ? arena.join(pieces.map((piece) => piece.nulls ?? new Uint8Array(columnLength(piece))))
    : null;
  if (first.kind === 'text') return stageText(pieces as TextColumn[], nulls, arena);
  if (first.kind === 'list') return stageLists(pieces as ListColumn[], nulls, arena);
  if (!isNested(first))
    return withRowArray(first, arena.join((pieces as FlatColumn[]).map(rowArray)), nulls);
  const structs = pieces as StructColumn[];
  const fields = first.fields.map((_, i) =>
    stageColumn(
      structs.map(({ fields }) => fields[i]!),
      arena,
    ),
  );
  return {
    kind: first.kind,
    length: structs.reduce((sum, { length }) => sum + length, 0),
    fields,
    nulls,
  };
}
