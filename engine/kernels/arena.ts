import { copyTo, type Values } from './bytes.ts';
import { heap, type Allocation, type Heap } from './heap.ts';
import { vectorKernels } from './vectors/generated/vector.ts';

interface ArrayConstructorOf<Array extends Values> {
  new (buffer: ArrayBufferLike, offset: number, length: number): Array;
  BYTES_PER_ELEMENT: number;
}

const typeOf = <Array extends Values>(array: Array) =>
  array.constructor as ArrayConstructorOf<Array>;

function freeAll(heap: Heap, blocks: Allocation[]): void {
  // From the last, which mostly lies next to the first gap.
  while (blocks.length > 0) heap.free(blocks.pop()!);
}

/** For arenas that are never freed: those of failed tasks, and of tables kept for a whole run. */
const abandoned = new FinalizationRegistry<[WeakRef<Heap>, Allocation[]]>(([ref, blocks]) => {
  const heap = ref.deref();
  if (heap) freeAll(heap, blocks);
});

/** Thrown when an arena would pass its limit. Whoever set the limit catches it. */
export class ArenaFull extends Error {}

/** Arrays in the thread's heap, freed together. In a batch they can only be lent. */
export class Arena {
  /** What it holds, with what `charge` has counted. */
  bytes = 0;
  charged = 0;
  limit = Infinity;
  private readonly heap = heap();
  private readonly blocks: Allocation[] = [];

  constructor(lifetime: 'kept' | 'scratch' = 'kept') {
    if (lifetime === 'kept') abandoned.register(this, [new WeakRef(this.heap), this.blocks]);
  }

  /** Throws unless it has room for so many more bytes. */
  expect(bytes: number): void {
    if (this.bytes + bytes > this.limit) throw new ArenaFull();
  }

  /** Counts memory that the arena's owner is about to take outside the heap. */
  charge(bytes: number): void {
    this.expect(bytes);
    this.bytes += bytes;
    this.charged += bytes;
  }

  /** An array of any values. */
  take<Array extends Values>(type: ArrayConstructorOf<Array>, length: number): Array {
    const bytes = length * type.BYTES_PER_ELEMENT;
    this.expect(bytes);
    const block = this.heap.allocate(bytes);
    this.blocks.push(block);
    this.bytes += block.size;
    return new type(this.heap.buffer, block.address, length);
  }

  ints(length: number): Int32Array {
    return this.take<Int32Array>(Int32Array, length);
  }

  doubles(length: number): Float64Array {
    return this.take<Float64Array>(Float64Array, length);
  }

  longs(length: number): BigInt64Array {
    return this.take<BigInt64Array>(BigInt64Array, length);
  }

  words(length: number): Uint32Array {
    return this.take<Uint32Array>(Uint32Array, length);
  }

  octets(length: number): Uint8Array {
    return this.take<Uint8Array>(Uint8Array, length);
  }

  like<Array extends Values>(array: Array, length: number): Array {
    return this.take(typeOf(array), length);
  }

  /** Arrays of one type, end to end. */
  join<Array extends Values>(parts: readonly Array[]): Array {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    const whole = this.like(parts[0]!, length);
    let at = whole.byteOffset;
    for (const part of parts) {
      copyTo(part, this.heap.buffer, at);
      at += part.byteLength;
    }
    return whole;
  }

  /** The array if kernels can read it where it is, or else a copy. */
  staged<Array extends Values>(array: Array): Array {
    return this.heap.holds(array) ? array : this.join([array]);
  }

  /** `array` if it holds `length` elements, or else a zero-padded, longer one in its place. */
  grown<Array extends Values>(array: Array, length: number): Array {
    if (length <= array.length) return array;
    const larger = this.like(array, Math.max(length, array.length * 2));
    vectorKernels().copy(larger, array, array.byteLength);
    cleared(larger.subarray(array.length));
    this.release(array);
    return larger;
  }

  /** The first `used` elements in a longer array in its place, whose other pages stay untouched. */
  lengthened<Array extends Values>(array: Array, used: number, length: number): Array {
    const longer = this.like(array, length);
    vectorKernels().copy(longer, array, used * array.BYTES_PER_ELEMENT);
    this.release(array);
    return longer;
  }

  /** Frees one array early. */
  release(array: Values): void {
    const block = this.disown(array);
    if (block) this.heap.free(block);
  }

  /** Has one of its arrays last as long as `other`. */
  handOver(array: Values, other: Arena): void {
    const block = this.disown(array)!;
    other.blocks.push(block);
    other.bytes += block.size;
  }

  free(): void {
    freeAll(this.heap, this.blocks);
    this.bytes = this.charged = 0;
  }

  private disown(array: Values): Allocation | undefined {
    const { byteOffset } = array;
    const at = this.heap.holds(array)
      ? this.blocks.findLastIndex(({ address }) => address === byteOffset)
      : -1;
    const block = at < 0 ? undefined : this.blocks.splice(at, 1)[0];
    this.bytes -= block?.size ?? 0;
    return block;
  }
}

export function cleared<Array extends Values>(array: Array): Array {
  vectorKernels().clear(array, array.byteLength);
  return array;
}

/** Runs `work` with an arena that is freed after it. */
export function withScratch<Result>(work: (scratch: Arena) => Result): Result {
  const scratch = new Arena('scratch');
  try {
    return work(scratch);
  } finally {
    scratch.free();
  }
}
