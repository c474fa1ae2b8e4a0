// Rows as lines in a dialect that the caller spells, for those that the other kernel does not know.
import {
  rowArray,
  type Batch,
  type Column,
  type Dictionary,
  type FlatColumn,
  type TextColumn,
  type Value,
} from '../../columns/batch.ts';
import { dictionaryOf } from '../../columns/dictionary.ts';
import { columnValues } from '../../columns/values.ts';
import { withScratch } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { kernels } from './encode-rows.ts';
import { Kind, Word } from './kernel/shared.as.ts';

export interface CellSpelling {
  /** What stands before a value, and what stands for a missing one. */
  before: string;
  missing: string;
  spell: (value: Value) => string;
  /** Set for integers and doubles that `spell` gives as Java does, and so need not be asked for. */
  isNumber: boolean;
}

export interface LineSpelling {
  cells: CellSpelling[];
  /** One byte, which takes the place of a line's first. */
  opening?: string;
  ending: string;
}

const NUMBER_BYTES = 32;
/** The kernel copies 16 bytes at a time. */
const MARGIN = 64;

const hasNoExponent = (value: number) =>
  Object.is(value, 0) || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);

/** Each different value is spelt once. */
function spelt(column: Column, spell: CellSpelling['spell']): TextColumn {
  const known = new Map<Value, number>();
  const texts = [''];
  const codes = Int32Array.from(columnValues(column), (value) => {
    if (value === null) return 0;
    // A map takes -0 for 0.
    if (!known.has(value) || value === 0) known.set(value, texts.push(spell(value)) - 1);
    return known.get(value)!;
  });
  return { kind: 'text', codes, dictionary: dictionaryOf(texts), nulls: column.nulls };
}

function textBytes({ codes, dictionary: { offsets } }: TextColumn): number {
  let bytes = 0;
  for (const code of codes) bytes += offsets[code + 1]! - offsets[code]!;
  return bytes;
}

/** Gives the function from a batch to its lines. */
export function lineJoiner({ cells, opening = '\0', ending }: LineSpelling) {
  const marks = dictionaryOf([
    ...cells.flatMap(({ before, missing }) => [before, missing]),
    ending,
  ]);
  const respelt = cells.map(() => new WeakMap<Dictionary, Dictionary>());

  function ready(column: Column, i: number): FlatColumn {
    const { spell, isNumber } = cells[i]!;
    if (isNumber && column.kind === 'long') return column;
    if (isNumber && column.kind === 'double' && column.values.every(hasNoExponent)) return column;
    if (column.kind !== 'text') return spelt(column, spell);
    const { dictionary } = column;
    if (!respelt[i]!.has(dictionary)) {
      const codes = Int32Array.from({ length: dictionary.offsets.length - 1 }, (_, code) => code);
      const entries = columnValues({ ...column, codes, nulls: null });
      respelt[i]!.set(dictionary, dictionaryOf(entries.map((entry) => spell(entry))));
    }
    return { ...column, dictionary: respelt[i]!.get(dictionary)! };
  }

  return ({ length, columns: given }: Batch): Uint8Array =>
    withScratch((arena) => {
      const columns = given.map(ready);
      const words = arena.words(columns.length * Word.Count);
      const put = (array: Parameters<typeof arena.staged>[0]) => arena.staged(array).byteOffset;
      let room = MARGIN + length * (marks.bytes.length + 1);
      columns.forEach((column, i) => {
        const own = words.subarray(i * Word.Count);
        own[Word.Kind] =
          { long: Kind.Long, double: Kind.Number }[column.kind as string] ?? Kind.Verbatim;
        own[Word.Nulls] = column.nulls ? put(column.nulls) : 0;
        own[Word.Values] = put(rowArray(column));
        room += column.kind === 'text' ? textBytes(column) : length * NUMBER_BYTES;
        if (column.kind !== 'text') return;
        own[Word.Offsets] = put(column.dictionary.offsets);
        own[Word.Bytes] = put(column.dictionary.bytes);
      });
      const out = arena.octets(room);
      const [offsets, bytes] = [put(marks.offsets), put(marks.bytes)];
      const first = opening.charCodeAt(0);
      const end = kernels().joinRows(words, columns.length, length, offsets, bytes, first, out);
      return copyOf(out.subarray(0, (end >>> 0) - out.byteOffset));
    });
}
