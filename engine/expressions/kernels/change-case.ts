// `lower` and `upper`. Nearly every character keeps its length, so a kernel changes a dictionary's bytes in place.
// An entry with one that does not, or whose case depends on its neighbours, goes through a string.
import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { concatDictionaries } from '../../columns/concat.ts';
import { dictionaryOf, dictionarySize } from '../../columns/dictionary.ts';
import { gatherArray } from '../../columns/lending.ts';
import { Arena, cleared } from '../../kernels/arena.ts';
import { heap, perHeap } from '../../kernels/heap.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { ColumnFunction } from '../entry.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { entriesOf } from './text-entries.ts';

type Change = (text: string) => string;

const CHARACTERS = 2 ** 16;
/** Its lower case is another at the end of a word. */
const SIGMA = 'Σ';

/** Changes the characters past ASCII among entries in the heap, and gives the entries that it cannot. */
function mapWide(text: number, offsets: Int32Array, change: Change, others: Uint16Array): number[] {
  const odd: number[] = [];
  const end = text + offsets.at(-1)!;
  for (
    let at = text + offsets[0]!, entry = 0;
    (at = expressionKernels().mapWideCharacters(at, end, others)) < end;
  ) {
    const { bytes } = heap();
    const width = Math.clz32(~bytes[at]! << 24);
    const character = bytes.toString('utf8', at, at + width);
    const other = change(character);
    if (
      width < 4 &&
      other.length === 1 &&
      Buffer.byteLength(other) === width &&
      character !== SIGMA &&
      others[character.charCodeAt(0)] === 0
    ) {
      others[character.charCodeAt(0)] = other.charCodeAt(0);
      continue;
    }
    while (text + offsets[entry + 1]! <= at) entry++;
    odd.push(entry);
    at = text + offsets[entry + 1]!;
  }
  return odd;
}

/** With the odd entries made again from `original`, after the others. */
function mended(
  column: TextColumn,
  original: Dictionary,
  odd: number[],
  change: Change,
  scratch: Arena,
): Column {
  const { bytes, offsets } = original;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const made = dictionaryOf(
    odd.map((i) => change(buffer.toString('utf8', offsets[i], offsets[i + 1]))),
  );
  scratch.charge(made.bytes.length);
  const size = dictionarySize(original);
  const codes = scratch.ints(size);
  vectorKernels().fillSequence(codes, 0, size);
  odd.forEach((entry, i) => (codes[entry] = size + i));
  return {
    ...column,
    codes: gatherArray(codes, column.codes, scratch),
    dictionary: concatDictionaries([column.dictionary, made]),
  };
}

export function changeCase(change: Change): () => ColumnFunction {
  const first = (change('a') === 'a' ? 'A' : 'a').charCodeAt(0);
  /** By code point, its other case once it has been met. */
  const known = perHeap(() =>
    cleared(new Arena('scratch').take<Uint16Array>(Uint16Array, CHARACTERS)),
  );
  return () =>
    ([column], _, scratch) => {
      const { entries, places } = entriesOf(column as TextColumn, scratch);
      const start = entries.offsets[0]!;
      const bytes = scratch.join([entries.bytes.subarray(start, entries.offsets.at(-1))]);
      const offsets = scratch.join([entries.offsets]);
      vectorKernels().shiftInts(offsets, offsets.length, -start);
      expressionKernels().flipCase(bytes.byteOffset, bytes.length, first);
      const odd = mapWide(bytes.byteOffset, offsets, change, known());
      const dictionary = { bytes, offsets };
      const changed = { kind: 'text', codes: places, dictionary, nulls: column!.nulls } as const;
      return odd.length > 0 ? mended(changed, entries, odd, change, scratch) : changed;
    };
}
