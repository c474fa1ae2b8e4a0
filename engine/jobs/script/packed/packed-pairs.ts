import { heap } from '../../../kernels/heap.ts';
import type { GroupSink, PairBuffer } from '../harness/pair-buffer.ts';
import type { Json } from '../harness/protocol.ts';
import { PairGroups } from './group-table.ts';
import { PackedValues } from './packed-values.ts';

const KEYS_AT_ONCE = 32;
const MOST_TOUCHED = 2048;

/** Holds pairs as integers. It can be used again once it is drained. */
export class PackedPairs implements PairBuffer {
  isInUse = false;
  private readonly table: PairGroups;
  private readonly values = new PackedValues();

  constructor(readonly mostBytes: number) {
    this.table = new PairGroups(mostBytes);
  }

  /** Whether it can serve another task. Its table goes with the heap that it lies in. */
  get isFree(): boolean {
    return !this.isInUse && this.table.heap === heap();
  }

  add(key: Json, value: unknown): boolean {
    this.table.add(key, this.values.pack(value, 0));
    if (!this.mayBeFull()) return false;
    this.table.settle();
    return this.mayBeFull();
  }

  get bytes(): number {
    return this.table.bytes + this.values.bytes;
  }

  drain(sink: GroupSink): void {
    const { table } = this;
    table.group();
    for (let first = 0; first < table.size; first += KEYS_AT_ONCE) {
      this.handOn(first, Math.min(first + KEYS_AT_ONCE, table.size), sink);
    }
    table.clear();
    this.values.clear();
    this.isInUse = false;
  }

  private handOn(first: number, last: number, sink: GroupSink): void {
    const { table, values } = this;
    const { ends, values: words } = table;
    let start = first === 0 ? 0 : ends[first - 1]!;
    values.touch(words, start, Math.min(ends[last - 1]!, start + MOST_TOUCHED));
    for (let key = first; key < last; start = ends[key++]!) {
      sink.handOn(table.keyAt(key), values.unpackAll(words, start, ends[key]! - start));
    }
  }

  private mayBeFull(): boolean {
    return this.bytes > this.mostBytes;
  }
}
