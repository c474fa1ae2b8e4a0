// Joins columns end to end in the kernels' memory.
import {
  columnLength,
  type Column,
  type Dictionary,
  type DoubleColumn,
  type ListColumn,
  type TextColumn,
} from '../columns/batch.ts';
import { concatColumns } from '../columns/concat.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { sliceColumn } from '../columns/select.ts';
import type { Arena } from './kernel/arena.ts';
import { kernel } from './kernel/kernel.ts';

function stageOffsets(parts: readonly Int32Array[], arena: Arena): Int32Array {
  const offsets = arena.ints(parts.reduce((sum, part) => sum + part.length - 1, 1));
  offsets[0] = 0;
  let at = 0;
  for (const part of parts) {
    const shift = offsets[at]! - part[0]!;
    offsets.set(part, at);
    kernel().shiftInts(offsets.subarray(at), part.length, shift);
    at += part.length - 1;
  }
  return offsets;
}

export function stageDictionary({ bytes, offsets }: Dictionary, arena: Arena): Dictionary {
  return { bytes: arena.join([bytes.subarray(0, offsets.at(-1))]), offsets: arena.join([offsets]) };
}

function stageText(pieces: readonly TextColumn[], nulls: Uint8Array | null, arena: Arena): Column {
  const codes = arena.join(pieces.map((piece) => piece.codes));
  const firstCodes = new Map<Dictionary, number>();
  let [row, entries] = [0, 0];
  for (const { dictionary, codes: own } of pieces) {
    if (!firstCodes.has(dictionary)) {
      firstCodes.set(dictionary, entries);
      entries += dictionarySize(dictionary);
    }
    kernel().shiftInts(codes.subarray(row), own.length, firstCodes.get(dictionary)!);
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
  const items = pieces.map(({ items, offsets }) =>
    sliceColumn(items, offsets[0]!, offsets.at(-1)!),
  );
  return { kind: 'list', offsets, items: stageColumn(items, arena), nulls };
}

/** One or more columns of one type, so the first one's kind vouches for the casts. */
export function stageColumn(pieces: readonly Column[], arena: Arena): Column {
  const { kind } = pieces[0]!;
  if (pieces.some((piece) => piece.kind !== kind))
    return stageColumn([concatColumns(pieces)], arena);
  const nulls = pieces.some((piece) => piece.nulls)
    ? arena.join(pieces.map((piece) => piece.nulls ?? new Uint8Array(columnLength(piece))))
    : null;
  if (kind === 'text') return stageText(pieces as TextColumn[], nulls, arena);
  if (kind === 'list') return stageLists(pieces as ListColumn[], nulls, arena);
  // The other kinds differ only in the type of their values, which `join` keeps.
  const values = arena.join((pieces as DoubleColumn[]).map((piece) => piece.values));
  return { kind, values, nulls } as DoubleColumn;
}
