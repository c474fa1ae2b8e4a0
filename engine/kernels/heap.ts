import { StagelightError } from '../model/errors.ts';
import { HeapChecks } from './checks.ts';
import { GRANULE_BYTES, SHADOW, SHADOW_BYTES } from './layout.as.ts';

const PAGE_BYTES = 2 ** 16;
const GROWTH_BYTES = 2 ** 23;
const MOST_BYTES = 2 ** 32 - GROWTH_BYTES;
const MOST_IDLE_BYTES = 128 << 20;
/** Kernels read and write whole vectors, which may reach this far past the end of an array. */
const MARGIN = 64;

export interface Allocation {
  address: number;
  size: number;
}

/**
 * Hands out a thread's memory, first fit. What is freed is used again without page faults.
 * The memory is of the shared kind, though no other thread sees it, because growing the other kind
 * would empty every view of it.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  buffer!: ArrayBufferLike;
  // Views of all of it. One that is held while the heap grows lacks only the new addresses.
  bytes!: Buffer;
  words!: Uint32Array;
  doubles!: Float64Array;
  readonly checks: HeapChecks | undefined;
  private readonly start: number;
  /** Every `buffer` there has been. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  /** By address, and never touching each other. The last reaches to the end of the addresses. */
  private readonly gaps: Allocation[];

  constructor(isChecked: boolean) {
    // A kernel may read a vector's length before its first array.
    this.start = SHADOW + (isChecked ? SHADOW_BYTES : 0) + GRANULE_BYTES;
    const initial = Math.ceil((this.start + GROWTH_BYTES) / PAGE_BYTES);
    this.memory = new WebAssembly.Memory({ initial, maximum: 2 ** 32 / PAGE_BYTES, shared: true });
    this.gaps = [{ address: this.start, size: MOST_BYTES - this.start }];
    this.renewViews();
    this.checks = isChecked ? new HeapChecks(this) : undefined;
  }

  /** How far it has ever been used. It cannot give pages back. */
  get size(): number {
    return this.buffer.byteLength - this.start;
  }

  holds(array: ArrayBufferView): boolean {
    const { buffer } = array;
    return buffer === this.buffer || this.buffers.has(buffer);
  }

  allocate(bytes: number): Allocation {
    const granules = Math.ceil((bytes + MARGIN) / GRANULE_BYTES) + (this.checks ? 1 : 0);
    const size = granules * GRANULE_BYTES;
    let first = 0;
    while (first < this.gaps.length && this.gaps[first]!.size < size) first++;
    const gap = this.gaps[first];
    if (!gap) {
      throw new StagelightError(
        'limit-exceeded',
        'One task needs more than 4 GB of working memory. Set a smaller memory budget, or more reducers.',
      );
    }
    const allocation = { address: gap.address, size };
    this.reach(gap.address + size);
    gap.address += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(first, 1);
    this.checks?.open(allocation);
    return allocation;
  }

  free(allocation: Allocation): void {
    this.checks?.close(allocation);
    const { address, size } = allocation;
    const { gaps } = this;
    let at = -1;
    while (at + 1 < gaps.length && gaps[at + 1]!.address < address) at++;
    if (at >= 0 && gaps[at]!.address + gaps[at]!.size === address) gaps[at]!.size += size;
    else gaps.splice(++at, 0, { address, size });
    if (gaps[at + 1]?.address === address + size) gaps[at]!.size += gaps.splice(at + 1, 1)[0]!.size;
  }

  private reach(end: number): void {
    const lacking = end - this.buffer.byteLength;
    if (lacking <= 0) return;
    this.memory.grow(Math.floor((lacking + GROWTH_BYTES) / PAGE_BYTES));
    this.renewViews();
  }

  private renewViews(): void {
    const { buffer } = this.memory;
    this.buffers.add((this.buffer = buffer));
    this.bytes = Buffer.from(buffer);
    this.words = new Uint32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

let current: Heap | undefined;
const forgetters: (() => void)[] = [];

/** This thread's heap. */
export function heap(): Heap {
  return (current ??= new Heap(process.env.STAGELIGHT_CHECKED_KERNELS === '1'));
}

/** A value that is made once for each heap, when first wanted, and goes with the heap. */
export function perHeap<Value>(create: (heap: Heap) => Value): () => Value {
  let value: Value | undefined;
  forgetters.push(() => (value = undefined));
  return () => (value ??= create(heap()));
}

/**
 * For between runs, when no operator is left. A heap never shrinks, so a large one is given up
 * for a new one. True if so: it goes back to the system at the next garbage collection.
 */
export function releaseHeap(): boolean {
  if (!current || current.size <= MOST_IDLE_BYTES) return false;
  current = undefined;
  for (const forget of forgetters) forget();
  return true;
}
