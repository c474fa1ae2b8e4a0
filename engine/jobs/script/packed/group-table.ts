import { WasmKernel } from '../../../wasm-kernel.ts';
import { VALUE_BYTES } from '../harness/json-values.ts';
import { KEY_BYTES, KeyNumbers } from '../harness/pair-buffer.ts';
import type { Json } from '../harness/protocol.ts';
import { lengthOf, spell, TEXT_WORDS, textOf } from './short-text.ts';

type Exports = Record<'open' | 'addPairs' | 'groupValues', (...args: number[]) => number>;

/** A key's words, and one more. */
const ENTRY_WORDS = TEXT_WORDS + 1;
const PAIR_WORDS = 2;
const SLOTS_PER_KEY = 4;
const FIRST_SLOTS = 1024;

/**
 * A script's own garbage drives the table out of the processor's caches, so pairs wait, and are
 * looked up in bursts long enough to bring it back.
 */
const MOST_WAITING = 2 ** 13;

/**
 * Gathers one-word values by key. Short text is its own three words, which spares it a `Map`: that
 * has to leave compiled code to hash a new string, and then follows pointers to compare it. Any
 * other key is 0, its number among the `others`, and 0.
 */
export class GroupTable {
  /** After `group`: key `k` has the values from `ends[k - 1]` up to `ends[k]`. */
  readonly ends: Int32Array;
  readonly values: Int32Array;
  size = 0;
  private readonly kernel = new WasmKernel<Exports>('groups');
  private readonly room: number[];
  private readonly others = new KeyNumbers();
  private readonly entries: Int32Array;
  private readonly waiting: Int32Array;
  private waitingWords = 0;
  /** What the short texts among them would add if all were new. */
  private waitingBytes = 0;
  private shortBytes = 0;

  /** Has room for a buffer of this size and one more pair. Room that is not used costs nothing. */
  constructor(mostBytes: number) {
    const [keys, pairs] = [KEY_BYTES, VALUE_BYTES].map((each) => Math.ceil(mostBytes / each) + 1);
    const allocate = (words: number) => this.kernel.allocate(words * 4);
    const slots = allocate(FIRST_SLOTS + (keys! + 1) * SLOTS_PER_KEY);
    const sizes = [keys! * ENTRY_WORDS, MOST_WAITING * ENTRY_WORDS, keys!, pairs!];
    const addresses = sizes.map(allocate);
    this.room = [slots, addresses[0]!, allocate(pairs! * PAIR_WORDS)];
    const view = (i: number) => new Int32Array(this.kernel.bytes.buffer, addresses[i], sizes[i]);
    [this.entries, this.waiting, this.ends, this.values] = [view(0), view(1), view(2), view(3)];
    this.clear();
  }

  /** What `KeyNumbers` would count for the keys. Exact after `settle`, and otherwise no less. */
  get bytes(): number {
    return this.shortBytes + this.waitingBytes + this.others.bytes;
  }

  add(key: Json, value: number): void {
    const { waiting, waitingWords: at } = this;
    if (spell(key, waiting, at)) this.waitingBytes += KEY_BYTES + (key as string).length;
    else waiting[at + 1] = this.others.numberOf(key);
    waiting[at + TEXT_WORDS] = value;
    if ((this.waitingWords += ENTRY_WORDS) === waiting.length) this.settle();
  }

  settle(): void {
    const { entries, waiting, size: known } = this;
    this.size = this.kernel.run.addPairs(waiting.byteOffset, this.waitingWords / ENTRY_WORDS);
    this.waitingWords = this.waitingBytes = 0;
    for (let at = known * ENTRY_WORDS; at < this.size * ENTRY_WORDS; at += ENTRY_WORDS) {
      if (entries[at] !== 0) this.shortBytes += KEY_BYTES + lengthOf(entries, at);
    }
  }

  group(): void {
    this.settle();
    this.kernel.run.groupValues(this.ends.byteOffset, this.values.byteOffset);
  }

  /** Keys are numbered in the order they first came. */
  keyAt(number: number): Json {
    const { entries } = this;
    const at = number * ENTRY_WORDS;
    return entries[at] === 0 ? this.others.keys[entries[at + 1]!]! : textOf(entries, at);
  }

  clear(): void {
    this.size = this.shortBytes = 0;
    this.others.clear();
    this.kernel.run.open(...this.room);
  }
}
