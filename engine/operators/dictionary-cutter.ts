import type { Dictionary, TextColumn } from '../columns/batch.ts';
import { copyDictionary, dictionarySize } from '../columns/dictionary.ts';
import { markTrimmed } from '../columns/select.ts';
import { cleared, withScratch, type Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';

/** A shuffle or a spill copies a dictionary each time that it writes. */
const MOST_SHARED_BYTES = 4 << 20;

/** Gives text whose dictionary is in the kernels' memory one that may be passed on. */
export class DictionaryCutter {
  /** A zero for each entry of the largest dictionary so far. */
  private renumbering: Int32Array = new Int32Array(0);
  /** Small dictionaries go out whole, and as one object, so work per entry is done once. */
  private readonly copies = new Map<Dictionary, Dictionary>();
  private readonly rowsGiven = new Map<Dictionary, number>();

  constructor(private readonly arena: Arena) {}

  /** With a dictionary not much larger than the rows need, which is lent if there is a `lender`. The codes may change, in place. */
  cut({ codes, dictionary, nulls }: TextColumn, lender?: Arena): TextColumn {
    let own: Dictionary;
    if (dictionarySize(dictionary) * 2 <= codes.length)
      own = lender ? dictionary : this.wholeCopy(dictionary);
    else if (lender) own = this.usedEntries(dictionary, codes, lender);
    else
      own = withScratch((scratch) => copyDictionary(this.usedEntries(dictionary, codes, scratch)));
    return markTrimmed({ kind: 'text', codes, dictionary: own, nulls });
  }

  /**
   * For rows that go on to other operators. Once they have been as many as half of its entries, a
   * small dictionary goes out whole, so that those work on each entry once.
   */
  cutOrShare(column: TextColumn): TextColumn {
    const { codes, dictionary } = column;
    const rows = (this.rowsGiven.get(dictionary) ?? 0) + codes.length;
    this.rowsGiven.set(dictionary, rows);
    const bytes = dictionary.offsets.byteLength + dictionary.offsets.at(-1)!;
    return rows * 2 < dictionarySize(dictionary) || bytes > MOST_SHARED_BYTES
      ? this.cut(column)
      : { ...column, dictionary: this.wholeCopy(dictionary) };
  }

  private wholeCopy(dictionary: Dictionary): Dictionary {
    let copy = this.copies.get(dictionary);
    if (!copy) {
      copy = copyDictionary(dictionary);
      this.copies.set(dictionary, copy);
    }
    return copy;
  }

  private usedEntries(dictionary: Dictionary, codes: Int32Array, scratch: Arena): Dictionary {
    if (this.renumbering.length < dictionarySize(dictionary)) {
      this.arena.release(this.renumbering);
      this.renumbering = cleared(this.arena.ints(dictionarySize(dictionary)));
    }
    const used = scratch.ints(codes.length);
    const size = vectorKernels().renumberCodes(codes, codes.length, this.renumbering, used);
    const offsets = scratch.ints(size + 1);
    vectorKernels().measureEntries(dictionary.offsets, used, size, offsets);
    const bytes = scratch.octets(offsets[size]!);
    vectorKernels().copyEntries(dictionary.bytes, used, size, offsets, bytes);
    return { bytes, offsets };
  }
}
