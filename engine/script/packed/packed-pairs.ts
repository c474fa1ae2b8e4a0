import type { GroupSink, PairBuffer } from '../harness/pair-buffer.ts';
import type { Json } from '../harness/protocol.ts';
import { IntList } from './int-list.ts';
import { PackedValues } from './packed-values.ts';
import { PackedKeys } from './packed-keys.ts';

const KEYS_AT_ONCE = 32;
const MOST_TOUCHED = 2048;

function countEach({ items, length }: IntList, counts: Int32Array): void {
  for (let i = 0; i < length; i++) counts[items[i]!]!++;
}

function countsToStarts(counts: Int32Array): void {
  for (let i = 0, start = 0; i < counts.length; i++) {
    const count = counts[i]!;
    counts[i] = start;
    start += count;
  }
}

/** Leaves in `starts` where each group ends. */
function scatter(
  { items, length }: IntList,
  words: Int32Array,
  starts: Int32Array,
  to: Int32Array,
) {
  for (let i = 0; i < length; i++) to[starts[items[i]!]!++] = words[i]!;
}

/** Each pair is two integers: its key's number, and its packed value. Can be opened again. */
export class PackedPairs implements PairBuffer {
  isInUse = false;
  private mostBytes = 0;
  private readonly keys = new PackedKeys();
  private readonly values = new PackedValues();
  private readonly words = new IntList();
  private readonly grouped = new IntList();

  open(mostBytes: number): this {
    this.isInUse = true;
    this.mostBytes = mostBytes;
    return this;
  }

  add(key: Json, value: unknown): boolean {
    this.words.push(this.values.pack(value, 0));
    this.keys.add(key);
    if (!this.mayBeFull()) return false;
    this.keys.settle();
    return this.mayBeFull();
  }

  drain(sink: GroupSink): void {
    const { keys, values, words, grouped } = this;
    keys.settle();
    const bounds = new Int32Array(keys.size);
    grouped.extend(words.length);
    countEach(keys.numbers, bounds);
    countsToStarts(bounds);
    scatter(keys.numbers, words.items, bounds, grouped.items);
    for (let first = 0; first < bounds.length; first += KEYS_AT_ONCE) {
      this.handOn(bounds, first, Math.min(first + KEYS_AT_ONCE, bounds.length), sink);
    }
    keys.clear();
    values.clear();
    words.length = grouped.length = 0;
    this.isInUse = false;
  }

  private handOn(ends: Int32Array, first: number, last: number, sink: GroupSink): void {
    const { keys, values, grouped } = this;
    let start = first === 0 ? 0 : ends[first - 1]!;
    values.touch(grouped.items, start, Math.min(ends[last - 1]!, start + MOST_TOUCHED));
    for (let group = first; group < last; start = ends[group++]!) {
      const count = ends[group]! - start;
      sink.handOn(keys.keyAt(group), values.unpackAll(grouped.items, start, count));
    }
  }

  private mayBeFull(): boolean {
    return this.keys.bytes + this.values.bytes > this.mostBytes;
  }
}
