import { Arena, cleared } from '../../../kernels/arena.ts';
import { heap } from '../../../kernels/heap.ts';
import { TextTable } from '../../../kernels/text-table/text-table.ts';
import { vectorKernels } from '../../../kernels/vectors/generated/vector.ts';
import { VALUE_BYTES } from '../harness/json-values.ts';
import { KEY_BYTES, KeyNumbers } from '../harness/pair-buffer.ts';
import type { Json } from '../harness/protocol.ts';
import { lengthOf, spell, TEXT_WORDS, textOf } from './short-text.ts';

const KEY_TEXT_BYTES = TEXT_WORDS * 4;

/**
 * A script's own garbage drives the table out of the processor's caches, so pairs wait, and are
 * looked up in bursts long enough to bring it back.
 */
const MOST_WAITING = 2 ** 13;

/**
 * Gathers one-word values by key. Short text is its own three words, which spares it a `Map`: that
 * has to leave compiled code to hash a new string, and then follows pointers to compare it. Any
 * other key is 0, its number among the `others`, and 0. The words are looked up as text.
 */
export class PairGroups {
  /** After `group`: key `k` has the values from `ends[k - 1]` up to `ends[k]`. */
  readonly ends: Int32Array;
  readonly values: Int32Array;
  size = 0;
  readonly heap = heap();
  private readonly arena = new Arena();
  private readonly table = new TextTable(this.arena);
  private readonly others = new KeyNumbers();
  /** The words of the keys so far, and of those that wait. */
  private entries: Int32Array = new Int32Array(0);
  private readonly waiting = this.arena.ints(MOST_WAITING * TEXT_WORDS);
  private readonly waitingSpans = this.arena.words(MOST_WAITING * 2);
  private waitingWords = 0;
  /** What the short texts among them would add if all were new. */
  private waitingBytes = 0;
  private shortBytes = 0;
  /** Each pair's key and value, in the order they came. */
  private readonly pairKeys: Int32Array;
  private readonly pairValues: Int32Array;
  private pairs = 0;
  private readonly starts: Int32Array;

  /** Has room for a buffer of this size and one more pair. Room that is not used costs nothing. */
  constructor(mostBytes: number) {
    const { arena, waiting, waitingSpans } = this;
    const [keys, pairs] = [KEY_BYTES, VALUE_BYTES].map((each) => Math.ceil(mostBytes / each) + 1);
    this.starts = arena.ints(keys! + 2);
    this.ends = this.starts.subarray(1);
    [this.pairKeys, this.pairValues, this.values] = [
      arena.ints(pairs!),
      arena.ints(pairs!),
      arena.ints(pairs!),
    ];
    for (let i = 0; i < waitingSpans.length; i++) {
      waitingSpans[i] = waiting.byteOffset + ((i + 1) >> 1) * KEY_TEXT_BYTES;
    }
  }

  /** What `KeyNumbers` would count for the keys. Exact after `settle`, and otherwise no less. */
  get bytes(): number {
    return this.shortBytes + this.waitingBytes + this.others.bytes;
  }

  add(key: Json, value: number): void {
    const { waiting, waitingWords: at } = this;
    if (spell(key, waiting, at)) this.waitingBytes += KEY_BYTES + (key as string).length;
    else waiting[at + 1] = this.others.numberOf(key);
    this.pairValues[this.pairs++] = value;
    if ((this.waitingWords += TEXT_WORDS) === waiting.length) this.settle();
  }

  settle(): void {
    const { table, pairs, size: known } = this;
    table.add(
      this.waitingSpans,
      this.pairKeys.subarray(pairs - this.waitingWords / TEXT_WORDS, pairs),
    );
    this.size = table.size;
    this.waitingWords = this.waitingBytes = 0;
    const { buffer, byteOffset } = table.entries().bytes;
    const entries = (this.entries = new Int32Array(buffer, byteOffset, this.size * TEXT_WORDS));
    for (let at = known * TEXT_WORDS; at < entries.length; at += TEXT_WORDS) {
      if (entries[at] !== 0) this.shortBytes += KEY_BYTES + lengthOf(entries, at);
    }
  }

  group(): void {
    this.settle();
    const { pairKeys, pairValues, pairs, size } = this;
    vectorKernels().placeByGroup(pairKeys, pairs, size, cleared(this.starts.subarray(0, size + 2)));
    vectorKernels().scatterValues(
      pairValues,
      pairValues.BYTES_PER_ELEMENT,
      pairKeys,
      pairs,
      this.values,
    );
  }

  /** Keys are numbered in the order they first came. */
  keyAt(number: number): Json {
    const { entries } = this;
    const at = number * TEXT_WORDS;
    return entries[at] === 0 ? this.others.keys[entries[at + 1]!]! : textOf(entries, at);
  }

  clear(): void {
    this.size = this.shortBytes = this.pairs = 0;
    this.others.clear();
    this.table.clear();
  }
}
