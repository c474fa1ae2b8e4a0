import { isAscii } from 'node:buffer';
import type { Dictionary } from '../../../columns/batch.ts';
import { copyOf } from '../../../columns/bytes.ts';
import { dictionaryOf } from '../../../columns/dictionary.ts';
import { decodeText } from '../code-pages.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { Slot } from '../kernel/shared.as.ts';

/** After this many rows, a column whose values are nearly all distinct is no longer hashed. */
const TRIAL_ROWS = 2 ** 14;
const NEARLY_ALL = 0.97;

const MOST_KEYLESS = 1 / 16;

const FIRST_ENTRIES = 64;
const FIRST_BYTES = 1024;

/** Sparse while it fits the cache, since a collision costs a mispredicted branch. */
const tableSlots = (entries: number) => Math.max(entries * 2, Math.min(entries * 16, 2 ** 15));

/** Builds one text column's dictionary in the kernel's memory, a chunk at a time. */
export class DictionaryBuilder {
  private readonly kernel: Kernel;
  private readonly address: number;
  private readonly isLines: boolean;
  private isHashed: boolean;
  /** Nearly all of the text is short enough to be compared as one vector. */
  private isKeyed = true;
  private rows = 0;

  constructor(kernel: Kernel, isLines: boolean) {
    this.kernel = kernel;
    this.isLines = isLines;
    this.isHashed = !isLines;
    this.address = kernel.allocate(Slot.Count * 4);
    kernel.bytes.fill(0, this.address, this.address + Slot.Count * 4);
    this.growEntries(FIRST_ENTRIES);
    kernel.words[this.get(Slot.Offsets) / 4] = 0;
    this.growBytes(FIRST_BYTES);
  }

  /** How many different texts the chunk has so far; infinite once they are no longer told apart. */
  get distinct(): number {
    return this.isHashed ? this.get(Slot.Entries) : Infinity;
  }

  /** Leaves the codes of the spans in the kernel's outputs. */
  encode(spans: number, rows: number): void {
    const { run } = this.kernel;
    const count = this.isHashed ? run.lookUpText(spans, rows, this.address, this.isKeyed) : rows;
    for (let done = 0; ; this.makeRoom()) {
      done = this.isHashed
        ? run.internText(spans, done, count, this.address)
        : run.appendText(spans, done, count, this.address, !this.isLines);
      if (done === count) break;
    }
    this.rows += rows;
    if (this.get(Slot.KeylessRows) > this.rows * MOST_KEYLESS) this.isKeyed = false;
    if (this.rows >= TRIAL_ROWS && this.get(Slot.Entries) > this.rows * NEARLY_ALL) {
      this.isHashed = false;
    }
  }

  /** Hands over the entries so far, as UTF-8, and starts again. */
  take(decoding: string): Dictionary {
    const { bytes: memory, words, run } = this.kernel;
    const entries = this.get(Slot.Entries);
    const first = this.get(Slot.Offsets) / 4;
    // A missing row has code 0, which must name an entry.
    const offsets = entries ? words.slice(first, first + entries + 1) : new Int32Array(2);
    const text = memory.subarray(this.get(Slot.Bytes), this.get(Slot.Bytes) + this.usedBytes());
    this.set(Slot.Entries, 0);
    this.set(Slot.KeylessRows, 0);
    this.rows = 0;
    if (this.isHashed) run.rehash(this.address);

    if (decoding !== 'utf-8' && !isAscii(text)) {
      const decode = (code: number) =>
        decodeText(text.subarray(offsets[code], offsets[code + 1]), decoding);
      return dictionaryOf(Array.from({ length: entries }, (_, code) => decode(code)));
    }
    return { bytes: copyOf(new Uint8Array(text.buffer, text.byteOffset, text.length)), offsets };
  }

  private makeRoom(): void {
    const entries = this.get(Slot.Entries);
    if (entries === this.get(Slot.EntriesCapacity))
      this.growEntries(entries * (entries < 2 ** 14 ? 4 : 2));
    else this.growBytes(this.get(Slot.BytesCapacity) * 4);
  }

  private growEntries(capacity: number): void {
    const entries = this.get(Slot.Entries);
    this.move(Slot.Offsets, entries && (entries + 1) * 4, (capacity + 1) * 4);
    this.set(Slot.EntriesCapacity, capacity);
    if (!this.isHashed) return;
    this.move(Slot.Keys, entries && (entries + 1) * 16, (capacity + 1) * 16);
    this.move(Slot.Table, 0, tableSlots(capacity) * 4);
    this.set(Slot.TableBits, Math.log2(tableSlots(capacity)));
    this.kernel.run.rehash(this.address);
  }

  private growBytes(capacity: number): void {
    this.move(Slot.Bytes, this.usedBytes(), capacity);
    this.set(Slot.BytesCapacity, capacity);
  }

  private move(slot: Slot, used: number, size: number): void {
    const to = this.kernel.allocate(size);
    this.kernel.bytes.copyWithin(to, this.get(slot), this.get(slot) + used);
    this.set(slot, to);
  }

  private usedBytes(): number {
    return this.kernel.words[this.get(Slot.Offsets) / 4 + this.get(Slot.Entries)]!;
  }

  private get(slot: Slot): number {
    return this.kernel.words[this.address / 4 + slot]!;
  }

  private set(slot: Slot, value: number): void {
    this.kernel.words[this.address / 4 + slot] = value;
  }
}
