import { KEY_BYTES, KeyNumbers } from '../harness/pair-buffer.ts';
import type { Json } from '../harness/protocol.ts';
import { IntList } from './int-list.ts';
import { hashOf, lengthOf, spell, TEXT_WORDS, textOf } from './short-text.ts';

/**
 * A script's own garbage drives the table out of the processor's caches, so keys wait, and are
 * looked up in bursts long enough to bring it back.
 */
const MOST_WAITING = 2 ** 15;
const TOUCHED_AT_ONCE = 512;
const FIRST_SLOTS = 1024;

/**
 * Numbers keys as `KeyNumbers` does, but finds short text without a `Map`, which has to leave
 * compiled code to hash a new string and then follows pointers to compare it.
 */
export class PackedKeys {
  /** The number of each key that was added, up to the last `settle`. */
  readonly numbers = new IntList();
  /** The words of each distinct key. Those of one that is not short are 0, and its other number. */
  private readonly entries = new IntList();
  private readonly others = new KeyNumbers();
  /** For each of the `others`, its number here. */
  private readonly otherNumbers = new IntList();
  /** Each holds the number + 1 of a short text, or 0. */
  private slots = new Int32Array(FIRST_SLOTS);
  private shortBytes = 0;
  private readonly waiting = new Int32Array(MOST_WAITING * TEXT_WORDS);
  private waitingWords = 0;
  /** What the short texts among them would add if all were new. */
  private waitingBytes = 0;

  get size(): number {
    return this.entries.length / TEXT_WORDS;
  }

  /** Exact after `settle`, and otherwise too high. */
  get bytes(): number {
    return this.shortBytes + this.waitingBytes + this.others.bytes;
  }

  add(key: Json): void {
    const { waiting, waitingWords: at } = this;
    if (spell(key, waiting, at)) this.waitingBytes += KEY_BYTES + (key as string).length;
    else waiting[at + 1] = this.others.numberOf(key);
    if ((this.waitingWords += TEXT_WORDS) === waiting.length) this.settle();
  }

  settle(): void {
    const count = this.waitingWords / TEXT_WORDS;
    const start = this.numbers.extend(count);
    this.waitingWords = this.waitingBytes = 0;
    for (let first = 0; first < count; first += TOUCHED_AT_ONCE) {
      const last = Math.min(first + TOUCHED_AT_ONCE, count);
      this.touch(first, last, this.numbers.items, start);
      this.lookUp(first, last, this.numbers.items, start);
    }
  }

  keyAt(number: number): Json {
    const { items } = this.entries;
    const at = number * TEXT_WORDS;
    return items[at] === 0 ? this.others.keys[items[at + 1]!]! : textOf(items, at);
  }

  clear(): void {
    this.numbers.length = this.entries.length = this.otherNumbers.length = this.shortBytes = 0;
    this.others.clear();
    this.slots.fill(0);
  }

  /** Reads what `lookUp` will, in loops so short that their cache misses overlap. */
  private touch(first: number, last: number, notes: Int32Array, start: number): void {
    const { waiting, slots } = this;
    const { items } = this.entries;
    const mask = slots.length - 1;
    for (let i = first; i < last; i++) notes[start + i] = hashOf(waiting, i * TEXT_WORDS) & mask;
    for (let i = start + first; i < start + last; i++) notes[i] = slots[notes[i]!]!;
    for (let i = start + first; i < start + last; i++) {
      notes[i] = items[Math.max(notes[i]! - 1, 0) * TEXT_WORDS]!;
    }
  }

  private lookUp(first: number, last: number, numbers: Int32Array, start: number): void {
    const { waiting } = this;
    for (let i = first, from = first * TEXT_WORDS; i < last; i++, from += TEXT_WORDS) {
      numbers[start + i] = waiting[from] === 0 ? this.findOther(from) : this.findShort(from);
    }
  }

  private findOther(from: number): number {
    const { otherNumbers } = this;
    const other = this.waiting[from + 1]!;
    if (other === otherNumbers.length) otherNumbers.push(this.append(from));
    return otherNumbers.items[other]!;
  }

  private findShort(from: number): number {
    const { waiting, slots } = this;
    const { items } = this.entries;
    const mask = slots.length - 1;
    for (let slot = hashOf(waiting, from) & mask; ; slot = (slot + 1) & mask) {
      const number = slots[slot]! - 1;
      if (number < 0) return this.insert(from, slot);
      const at = number * TEXT_WORDS;
      const difference =
        (items[at]! ^ waiting[from]!) |
        (items[at + 1]! ^ waiting[from + 1]!) |
        (items[at + 2]! ^ waiting[from + 2]!);
      if (difference === 0) return number;
    }
  }

  private append(from: number): number {
    const at = this.entries.extend(TEXT_WORDS);
    for (let i = 0; i < TEXT_WORDS; i++) this.entries.items[at + i] = this.waiting[from + i]!;
    return this.size - 1;
  }

  private insert(from: number, slot: number): number {
    const number = this.append(from);
    this.slots[slot] = number + 1;
    this.shortBytes += KEY_BYTES + lengthOf(this.waiting, from);
    if (this.size * 2 > this.slots.length) this.grow();
    return number;
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(2 ** Math.ceil(Math.log2(this.size * 3))));
    const { items, length } = this.entries;
    const mask = slots.length - 1;
    for (let at = 0, number = 0; at < length; at += TEXT_WORDS, number++) {
      if (items[at] === 0) continue;
      let slot = hashOf(items, at) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
  }
}
