import { StagelightError } from '../../model/errors.ts';

const PAGE_BYTES = 2 ** 16;
const GROWTH_BYTES = 2 ** 23;
const MOST_BYTES = 2 ** 32 - GROWTH_BYTES;
const ALIGNMENT = 64;
/** Kernels read and write whole vectors, which may reach this far past the end of an array. */
const MARGIN = 32;

export interface Block {
  address: number;
  size: number;
}

/**
 * Hands out the kernels' memory, first fit. What is freed is used again without page faults.
 * The memory is of the shared kind, though no other thread sees it, because growing the other kind
 * would empty every view of it.
 */
export class Heap {
  buffer: ArrayBufferLike;
  /** Every `buffer` there has been. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  /** By address, and never touching each other. The last reaches to the end of the addresses. */
  private readonly gaps: Block[];

  constructor(
    private readonly memory: WebAssembly.Memory,
    start: number,
  ) {
    const address = Math.ceil(start / ALIGNMENT) * ALIGNMENT;
    this.gaps = [{ address, size: MOST_BYTES - address }];
    this.buffers.add((this.buffer = memory.buffer));
  }

  holds(array: ArrayBufferView): boolean {
    return array.buffer === this.buffer || this.buffers.has(array.buffer);
  }

  allocate(bytes: number): Block {
    const size = Math.ceil((bytes + MARGIN) / ALIGNMENT) * ALIGNMENT;
    const gap = this.gaps.find((gap) => gap.size >= size);
    if (!gap) {
      throw new StagelightError(
        'limit-exceeded',
        'One task needs more than 4 GB of working memory. Set a smaller memory budget, or more reducers.',
      );
    }
    const { address } = gap;
    this.reach(address + size);
    gap.address += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(this.gaps.indexOf(gap), 1);
    return { address, size };
  }

  free({ address, size }: Block): void {
    const { gaps } = this;
    let at = gaps.findLastIndex((gap) => gap.address < address);
    if (at >= 0 && gaps[at]!.address + gaps[at]!.size === address) gaps[at]!.size += size;
    else gaps.splice(++at, 0, { address, size });
    if (gaps[at + 1]?.address === address + size) gaps[at]!.size += gaps.splice(at + 1, 1)[0]!.size;
  }

  private reach(end: number): void {
    const lacking = end - this.buffer.byteLength;
    if (lacking <= 0) return;
    this.memory.grow(Math.floor((lacking + GROWTH_BYTES) / PAGE_BYTES));
    this.buffers.add((this.buffer = this.memory.buffer));
  }
}
