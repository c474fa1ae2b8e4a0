// Shared memory that a worker uses again. A new buffer costs a page fault for every 4 KB, and goes back to
// the system only once every thread has collected its garbage, which stops each for tens of milliseconds.
//
//   buffer = a word that is set while it is leased, padding, blocks
//
// The worker sets the word, and the scheduler clears it when no task can read the blocks any more.

const HEADER_BYTES = 64;
/** The allocator uses smaller ones again by itself. */
const LEAST_BYTES = 2 ** 15;
const MOST_OWNED_BYTES = 192 * 2 ** 20;

/** A buffer, and where its free part starts. */
export interface Slab {
  memory: SharedArrayBuffer;
  offset: number;
}

export const newSlab = (bytes: number): Slab => ({
  memory: new SharedArrayBuffer(bytes),
  offset: 0,
});

const wordOf = (buffer: SharedArrayBuffer) => new Int32Array(buffer, 0, 1);
const isFree = (word: Int32Array) => Atomics.load(word, 0) === 0;

/** The words of this worker's buffers, by their size. */
const owned = new Map<number, Int32Array<SharedArrayBuffer>[]>();
let ownedBytes = 0;

/** The buffers that one task's output lies in. */
export class Lease {
  readonly buffers: SharedArrayBuffer[] = [];

  /** Past `mostBytes` in all, free ones included, the worker leases no more. */
  constructor(private readonly mostBytes: number) {}

  slab(bytes: number): Slab {
    if (bytes < LEAST_BYTES) return newSlab(bytes);
    const size = 2 ** Math.ceil(Math.log2(bytes));
    const word =
      owned.get(size)?.find(isFree) ?? owned.get(size * 2)?.find(isFree) ?? this.add(size);
    if (!word) return newSlab(bytes);
    Atomics.store(word, 0, 1);
    this.buffers.push(word.buffer);
    return { memory: word.buffer, offset: HEADER_BYTES };
  }

  private add(size: number) {
    if (ownedBytes + size > Math.min(this.mostBytes, MOST_OWNED_BYTES)) return undefined;
    ownedBytes += size;
    const word = wordOf(new SharedArrayBuffer(HEADER_BYTES + size));
    owned.set(size, [...(owned.get(size) ?? []), word]);
    return word;
  }
}

/** Lets their worker write over these buffers. */
export function endLease(buffers: readonly SharedArrayBuffer[]): void {
  for (const buffer of buffers) Atomics.store(wordOf(buffer), 0, 0);
}

/** Leaves buffers to the garbage collector: those that were never given back, or all. Gives their bytes. */
export function disown(which: 'leased' | 'all'): number {
  const before = ownedBytes;
  for (const [size, words] of owned) {
    const left = which === 'all' ? [] : words.filter(isFree);
    ownedBytes -= (words.length - left.length) * size;
    owned.set(size, left);
  }
  return before - ownedBytes;
}
