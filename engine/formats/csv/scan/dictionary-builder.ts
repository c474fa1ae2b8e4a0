import { isAscii } from 'node:buffer';
import type { Dictionary } from '../../../columns/batch.ts';
import { copyDictionary, dictionaryOf } from '../../../columns/dictionary.ts';
import { TextTable } from '../../../kernels/text-table/text-table.ts';
import { decodeText } from '../code-pages.ts';
import type { CsvWorkspace } from '../kernel/workspace.ts';

/** After this many rows, a column whose values are nearly all distinct is no longer hashed. */
const TRIAL_ROWS = 2 ** 14;
const NEARLY_ALL = 0.97;
/** A table of more texts leaves the processor's cache, and then hashing costs several times what copying does. */
const FEW_TEXTS = 2 ** 13;
/** So small a dictionary goes on into the next chunk, as the same object until it grows, so that no operator looks at it again. */
export const LASTING = { entries: 2 ** 10, bytes: 2 ** 16 };

/** Builds one text column's dictionary, a chunk at a time. */
export class DictionaryBuilder {
  /** Whether some value so far starts or ends with a space. */
  hasPadding = false;
  private readonly table: TextTable;
  private isHashed = true;
  private mostHashed = Infinity;
  private rows = 0;
  private lasting: { size: number; dictionary: Dictionary } | undefined;

  /** Lines hardly repeat, and an empty one is not missing. */
  constructor(
    private readonly kernel: CsvWorkspace,
    private readonly isLines: boolean,
  ) {
    this.table = new TextTable(kernel.arena);
    if (isLines) this.stopHashing();
  }

  /** How many different texts the chunk has so far; infinite once they are no longer told apart. */
  get distinct(): number {
    return this.isHashed ? this.table.size : Infinity;
  }

  hashOnlyFew(): void {
    this.mostHashed = FEW_TEXTS;
  }

  /** Leaves the spans' codes at the address `codes` and their flags in the workspace, and counts the missing rows. */
  encode(spans: number, rows: number, codes: number): number {
    const { kernel, table } = this;
    const { buffer } = kernel.bytes;
    const known = table.size;
    const missing = table.add(
      new Uint32Array(buffer, spans, rows * 2),
      new Int32Array(buffer, codes, rows),
      this.isLines ? null : new Uint8Array(buffer, kernel.nulls, rows),
    );
    if (!this.hasPadding && table.size > known) {
      const { bytes, offsets } = table.entries();
      this.hasPadding =
        kernel.run.hasPaddedEntry(bytes, offsets.subarray(known), table.size - known) === 1;
    }
    this.rows += rows;
    const hardlyRepeats = this.rows >= TRIAL_ROWS && table.size > this.rows * NEARLY_ALL;
    if (this.isHashed && (hardlyRepeats || table.size > this.mostHashed)) this.stopHashing();
    return missing;
  }

  /** Hands over the entries so far, as UTF-8, and starts again unless they are few. If it `lends`, they may last only until the next `encode`. */
  take(decoding: string, lends = false): Dictionary {
    const { table } = this;
    this.rows = 0;
    const { size } = table;
    if (this.isHashed && size <= LASTING.entries && table.entries().bytes.length <= LASTING.bytes) {
      if (this.lasting?.size !== size)
        this.lasting = { size, dictionary: this.entries(decoding, false) };
      return this.lasting.dictionary;
    }
    const dictionary = this.entries(decoding, lends);
    table.clear();
    this.lasting = undefined;
    return dictionary;
  }

  private entries(decoding: string, lends: boolean): Dictionary {
    const { size } = this.table;
    // A missing row has code 0, which must name an entry.
    if (size === 0) return dictionaryOf(['']);
    const { bytes, offsets } = this.table.entries();
    if (decoding === 'utf-8' || isAscii(bytes))
      return lends ? { bytes, offsets } : copyDictionary({ bytes, offsets });
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const decode = (code: number) =>
      decodeText(text.subarray(offsets[code], offsets[code + 1]), decoding);
    return dictionaryOf(Array.from({ length: size }, (_, code) => decode(code)));
  }

  private stopHashing(): void {
    this.isHashed = false;
    this.table.stopHashing();
  }
}
