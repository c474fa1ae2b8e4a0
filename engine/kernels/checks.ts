// The checked build, which the tests run. A kernel's mistake is otherwise a silent wrong answer.
//
// - A `Span` traps at an address outside every live array, which it looks up in the shadow.
// - A guard follows each array, and must be intact when the array is freed.
// - New and freed arrays are filled with garbage, so using one too early or too late shows.
// - An array from outside the heap is only copied in, so a kernel must not write to it.
import type { Allocation, Heap } from './heap.ts';
import { GRANULE_BYTES, SHADOW } from './layout.as.ts';

const GUARD = Buffer.alloc(GRANULE_BYTES, 0xa5);
const GARBAGE = Buffer.alloc(GRANULE_BYTES, 0xdb);
/** Filling shared memory is only quick from a buffer. */
const MARKS = [Buffer.alloc(GRANULE_BYTES, 0), Buffer.alloc(GRANULE_BYTES, 1)] as const;
/** Filling more would touch pages that are reserved but never used. */
const MOST_GARBAGE_BYTES = 1 << 16;

export class HeapChecks {
  constructor(private readonly heap: Heap) {
    // Address 0 stays closed: it is the null array.
    this.mark(GRANULE_BYTES, SHADOW, 1);
  }

  open({ address, size }: Allocation): void {
    const guard = address + size - GRANULE_BYTES;
    this.mark(address, guard, 1);
    this.spoil(address, guard);
    this.heap.bytes.fill(GUARD, guard, address + size);
  }

  close({ address, size }: Allocation): void {
    const guard = address + size - GRANULE_BYTES;
    if (GUARD.compare(this.heap.bytes, guard, address + size) !== 0) {
      throw new Error('A kernel wrote past the end of an array.');
    }
    this.mark(address, guard, 0);
    this.spoil(address, guard);
  }

  /** For an array that a kernel is about to get. */
  expectLive({ byteOffset, byteLength }: ArrayBufferView, kernel: string): void {
    if (byteLength > 0 && !this.heap.bytes[SHADOW + Math.floor(byteOffset / GRANULE_BYTES)]) {
      throw new Error(`${kernel} was given an array that has been freed.`);
    }
  }

  expectUnchanged(original: ArrayBufferView, { address }: Allocation, kernel: string): void {
    const before = Buffer.from(original.buffer, original.byteOffset, original.byteLength);
    if (!before.equals(this.heap.bytes.subarray(address, address + before.length))) {
      throw new Error(`${kernel} wrote to an array that is not in the heap.`);
    }
  }

  private mark(start: number, end: number, isLive: 0 | 1): void {
    this.heap.bytes.fill(
      MARKS[isLive],
      SHADOW + start / GRANULE_BYTES,
      SHADOW + end / GRANULE_BYTES,
    );
  }

  private spoil(start: number, end: number): void {
    this.heap.bytes.fill(GARBAGE, start, Math.min(end, start + MOST_GARBAGE_BYTES));
  }
}
