import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { cleared, type Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { TextTable } from './text-table.ts';
import type { Lane, WordEncoder } from './words.ts';

/** The dictionary that rows last came with. */
interface Source {
  original: Dictionary;
  staged: Dictionary;
  /** Each entry's number in the table, or 0 until a row has used it. */
  numbers: Int32Array;
  unresolved: number;
}

/** Text as its number in a table of distinct strings, looked up once per dictionary entry. */
export class TextWords implements WordEncoder {
  private readonly table: TextTable;
  private source: Source | null = null;

  /** `inputs` holds the copy of the current dictionary. */
  constructor(
    arena: Arena,
    private readonly inputs: Arena,
  ) {
    this.table = new TextTable(arena);
  }

  encode(column: Column, { words, width, rows }: Lane, add: boolean, scratch: Arena): void {
    const source = this.sourceOf((column as TextColumn).dictionary);
    const codes = scratch.staged((column as TextColumn).codes);
    if (source.unresolved > 0) {
      const listed = scratch.ints(rows);
      const count = kernel().listNewCodes(codes, rows, source.numbers, listed);
      if (count > 0)
        this.table.resolve(source.staged, listed.subarray(0, count), source.numbers, add);
      source.unresolved -= count;
    }
    kernel().codeWords(codes, rows, source.numbers, words, width);
  }

  decode(lane: Lane, scratch: Arena): TextColumn {
    const codes = decodeCodes(lane, scratch);
    return { kind: 'text', codes, dictionary: this.table.dictionary(), nulls: null };
  }

  private sourceOf(original: Dictionary): Source {
    const { source, inputs } = this;
    if (source?.original === original) return source;
    if (source) {
      for (const array of [source.staged.bytes, source.staged.offsets, source.numbers])
        inputs.release(array);
    }
    const { bytes, offsets } = original;
    const staged = {
      bytes: inputs.join([bytes.subarray(0, offsets.at(-1))]),
      offsets: inputs.join([offsets]),
    };
    const unresolved = dictionarySize(original);
    return (this.source = {
      original,
      staged,
      unresolved,
      numbers: cleared(inputs.ints(unresolved)),
    });
  }
}

/** Each word's place among the distinct strings. */
export function decodeCodes({ words, width, rows }: Lane, scratch: Arena): Int32Array {
  const codes = scratch.ints(rows);
  kernel().decodeCodes(words, width, rows, codes);
  return codes.slice();
}
