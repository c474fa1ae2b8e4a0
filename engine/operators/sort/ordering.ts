import { cleared, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { GroupOrder } from '../group-order.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';

/** Calls one of the kernels in sort-words.as.ts. */
export type WordSource = (ties: Int32Array, items: BigInt64Array) => void;

/**
 * Rows on their way to being sorted. Keys are taken one 32-bit word at a time, and each word is
 * only worked out for the ties: the stretches of rows that are equal so far.
 */
export class Ordering {
  readonly length: number;
  private readonly items: BigInt64Array;
  private readonly spareItems: BigInt64Array;
  /** Ties that the current key may yet break. */
  private open: Int32Array;
  /** Ties that only a later key can break. */
  private settled: Int32Array;
  private spareTies: Int32Array;

  /** Sorts all of so many rows, or the rows of each group apart. */
  constructor(
    rows: number | GroupOrder,
    private readonly arena: Arena,
  ) {
    const order = typeof rows === 'number' ? oneGroup(rows, arena) : rows;
    const length = (this.length = order.rows.length);
    this.items = arena.longs(length);
    this.spareItems = arena.longs(length);
    const noTies = () => arena.ints(length + 1).fill(0, 0, 1);
    [this.open, this.settled, this.spareTies] = [noTies(), noTies(), noTies()];
    operatorKernels().rowsToItems(order.rows, length, this.items);
    operatorKernels().listTies(order.starts, order.starts.length - 1, this.open);
  }

  get hasOpenTies(): boolean {
    return this.open[0]! > 0;
  }

  /** The share of the rows that are in open ties. */
  get openShare(): number {
    return operatorKernels().countTied(this.open) / this.length;
  }

  /** Sorts the open ties by one more word. They stay open where it has `openBits` under `mask`. */
  refine(source: WordSource, mask = 0, openBits = 0): void {
    if (!this.hasOpenTies) return;
    const { open: ties, items, spareItems, spareTies: open, settled } = this;
    source(ties, items);
    open[0] = 0;
    operatorKernels().sortTies(ties, items, spareItems, mask, openBits & mask, open, settled);
    [this.open, this.spareTies] = [open, ties];
  }

  /** Opens every tie again, for the next key. */
  endKey(): void {
    const { open, settled } = this;
    open.set(settled.subarray(1, 1 + settled[0]! * 2), 1 + open[0]! * 2);
    open[0]! += settled[0]!;
    settled[0] = 0;
  }

  /** The rows in order, in the arena. */
  rows(): Int32Array {
    const rows = this.arena.ints(this.length);
    operatorKernels().itemsToRows(this.items, this.length, rows);
    return rows;
  }

  /** 1 at each position whose row ties with the one before it, in the arena. */
  repeats(): Uint8Array {
    const flags = cleared(this.arena.octets(this.length));
    operatorKernels().flagRepeats(this.open, flags);
    return flags;
  }
}

function oneGroup(length: number, arena: Arena): GroupOrder {
  const rows = arena.ints(length);
  vectorKernels().fillSequence(rows, 0, length);
  return { starts: Int32Array.of(0, length), rows };
}
