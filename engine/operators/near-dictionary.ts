import type { Dictionary, TextColumn } from '../columns/batch.ts';
import { dictionarySize, takeEntries } from '../columns/dictionary.ts';
import { sequence } from '../expressions/kernels/column-parts.ts';
import type { Arena } from '../kernels/arena.ts';
import { isStaged, stageDictionary } from './staging.ts';

/** So many entries are copied as they lie in the time that it takes to pick one out. */
const ENTRIES_PER_PICK = 10;

type Entries = Pick<TextColumn, 'codes' | 'dictionary'>;

/** Brings entries of the dictionary that batches share to the kernels: one by one while few are wanted, and then all. */
export class NearDictionary {
  private latest: { original: Dictionary; wanted: number; staged?: Dictionary } | undefined;

  constructor(private readonly arena: Arena) {}

  /** The same texts, in the heap for as long as `scratch` lasts, and until the next call. */
  of({ codes, dictionary }: Entries, scratch: Arena): Entries {
    if (isStaged(dictionary)) return { codes, dictionary };
    if (this.latest?.original !== dictionary) {
      const { staged } = this.latest ?? {};
      if (staged) for (const array of [staged.bytes, staged.offsets]) this.arena.release(array);
      this.latest = { original: dictionary, wanted: 0 };
    }
    const { latest } = this;
    if ((latest.wanted += codes.length) * ENTRIES_PER_PICK >= dictionarySize(dictionary))
      return { codes, dictionary: (latest.staged ??= stageDictionary(dictionary, this.arena)) };
    return {
      codes: sequence(codes.length),
      dictionary: stageDictionary(takeEntries(dictionary, codes), scratch),
    };
  }
}
