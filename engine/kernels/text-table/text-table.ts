import { StagelightError } from '../../model/errors.ts';
import { Arena, cleared } from '../arena.ts';
import { perHeap } from '../heap.ts';
import { Strings, textTableKernels } from './generated/text-table.ts';

const FIRST_ENTRIES = 64;
const FIRST_BYTES = 1024;
const KEY_BYTES = 16;
/** Past this share of rows, comparing text as one vector stops paying. */
const MOST_KEYLESS = 1 / 16;
/** Offsets are 32-bit. */
const MOST_BYTES = 2 ** 31 - 1;

/**
 * Sparse while it fits the cache, since a collision costs a mispredicted branch. After that it grows
 * fourfold, since every entry has to be hashed again.
 */
function slotsFor(entries: number): number {
  if (entries <= 2 ** 14) return Math.min(entries * 16, 2 ** 15);
  return 4 ** Math.ceil(Math.log2(entries * 2) / 2);
}

const misses = perHeap<{ arena: Arena; rows: Uint32Array }>(() => ({
  arena: new Arena('scratch'),
  rows: new Uint32Array(0),
}));

/** Room to list the rows that a look-up misses. A thread's tables share it, since one works at a time. */
function room(rows: number): Uint32Array {
  const list = misses();
  return (list.rows = list.arena.grown(list.rows, rows));
}

/**
 * Numbers distinct strings from 0, in the order they first come. It is the engine's one hash table
 * of text: behind the reader's dictionaries, text keys and a script's keys. See table.as.ts.
 */
export class TextTable {
  private readonly record: Strings;
  private slots: Uint32Array = new Uint32Array(0);
  private keys: Uint8Array | null = new Uint8Array(0);
  /** Has one word before the first offset. */
  private offsets: Int32Array;
  private bytes: Uint8Array;
  private rows = 0;
  private isHashed = true;

  constructor(private readonly arena: Arena) {
    this.record = new Strings(arena.octets(Strings.BYTES));
    this.offsets = cleared(arena.ints(2));
    this.bytes = new Uint8Array(0);
    this.growBytes(FIRST_BYTES);
    this.growEntries(FIRST_ENTRIES);
  }

  get size(): number {
    return this.record.entries;
  }

  /** The entries, as a dictionary has them. They are lent until the table next changes. */
  entries(): { bytes: Uint8Array; offsets: Int32Array } {
    const offsets = this.offsets.subarray(1, this.size + 2);
    return { bytes: this.bytes.subarray(0, offsets[this.size]), offsets };
  }

  /** The entries, which from now on last as long as `arena`. Ends the table. */
  takeEntries(arena: Arena): ReturnType<TextTable['entries']> {
    for (const array of [this.bytes, this.offsets]) this.arena.handOver(array, arena);
    return this.entries();
  }

  /**
   * Writes the code of each span, after adding the strings that are new. With `empties`, an empty
   * span is flagged there and is no string; it gives how many were.
   */
  add(spans: Uint32Array, codes: Int32Array, empties: Uint8Array | null = null): number {
    this.record.emptyRows = 0;
    if (this.isHashed) this.lookUp(spans, codes, true, empties);
    else {
      const append = (row: number) =>
        textTableKernels().appendText(this.record, spans, row, codes.length, codes, empties);
      for (let row = append(0); row < codes.length; row = append(row)) this.makeRoom();
    }
    return this.record.emptyRows;
  }

  /** Saves growing step by step, where so many more strings are likely to be new. */
  reserve(count: number): void {
    const wanted = this.size + count;
    if (wanted > this.record.entriesCapacity) this.growEntries(2 ** Math.ceil(Math.log2(wanted)));
  }

  /** As `add`, but a new string gets -1. */
  find(spans: Uint32Array, codes: Int32Array): void {
    this.lookUp(spans, codes, false, null);
  }

  /** From now on every string is added as a new one. For text that hardly ever repeats. */
  stopHashing(): void {
    this.isHashed = false;
    this.dropKeys();
    this.arena.release(this.slots);
  }

  /** Forgets the entries, and keeps the room. */
  clear(): void {
    this.record.entries = this.record.keylessRows = this.rows = 0;
    if (this.isHashed) textTableKernels().rehash(this.record);
  }

  private lookUp(spans: Uint32Array, codes: Int32Array, adds: boolean, empties: Uint8Array | null) {
    const { record } = this;
    const { lookUpText, internText } = textTableKernels();
    const missed = room(codes.length);
    const count = lookUpText(record, spans, codes.length, codes, missed);
    const intern = (miss: number) =>
      internText(record, spans, missed, miss, count, adds, codes, empties);
    for (let miss = intern(0); miss < count; miss = intern(miss)) this.makeRoom();
    this.rows += codes.length;
    if (record.keylessRows > this.rows * MOST_KEYLESS) this.dropKeys();
  }

  private dropKeys(): void {
    if (this.keys) this.arena.release(this.keys);
    this.keys = null;
    this.record.keys = 0;
  }

  private makeRoom(): void {
    const { size, bytes } = this;
    if (size === this.record.entriesCapacity)
      return this.growEntries(size * (size < 2 ** 14 ? 4 : 2));
    if (bytes.length === MOST_BYTES) {
      const message = 'One task has more than 2 GB of different texts. Set more reducers.';
      throw new StagelightError('limit-exceeded', message);
    }
    this.growBytes(Math.min(bytes.length * (bytes.length < 2 ** 20 ? 4 : 2), MOST_BYTES));
  }

  private growEntries(capacity: number): void {
    const { record, arena, size } = this;
    this.offsets = this.arena.lengthened(this.offsets, size + 2, capacity + 2);
    record.offsets = this.offsets.byteOffset + 4;
    record.entriesCapacity = capacity;
    if (!this.isHashed) return;
    this.keys &&= this.arena.lengthened(
      this.keys,
      size && (size + 1) * KEY_BYTES,
      (capacity + 1) * KEY_BYTES,
    );
    record.keys = this.keys?.byteOffset ?? 0;
    if (this.slots.length === slotsFor(capacity)) return;
    arena.release(this.slots);
    this.slots = arena.words(slotsFor(capacity));
    record.slots = this.slots.byteOffset;
    record.slotBits = Math.log2(this.slots.length);
    textTableKernels().rehash(record);
  }

  private growBytes(capacity: number): void {
    this.bytes = this.arena.lengthened(this.bytes, this.offsets[this.size + 1]!, capacity);
    this.record.bytes = this.bytes.byteOffset;
    this.record.bytesCapacity = capacity;
  }
}
