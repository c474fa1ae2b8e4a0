// What an expression came to for each entry of a dictionary. Every piece of rows looks its values up, which a
// kernel does several times as fast if they lie in the heap. Nothing says when an evaluator is done with
// them, so a thread has a little room for these, and the oldest give way.
import type { Column } from '../columns/batch.ts';
import { batchBytes } from '../columns/codec.ts';
import { keptColumn } from '../columns/lending.ts';
import { Arena } from '../kernels/arena.ts';
import { heap, perHeap } from '../kernels/heap.ts';

const ROOM_BYTES = 12 << 20;
const MOST_HELD = 64;

/** Oldest first. */
const held = perHeap(() => new Map<EntryResults, Arena>());

export class EntryResults {
  private readonly column: Column;
  private readonly isInHeap: boolean;
  /** With the dictionary of text results, which they also keep alive. */
  private readonly size: number;

  /** Copies what is lent of `made`. */
  constructor(made: Column, mayGiveWay: boolean) {
    const values = 'values' in made ? made.values : made.kind === 'text' ? made.codes : undefined;
    this.size = batchBytes({ length: 0, columns: [made] });
    this.isInHeap = mayGiveWay && !!values && heap().holds(values) && this.size * 3 <= ROOM_BYTES;
    const arena = this.isInHeap ? new Arena('scratch') : undefined;
    this.column = keptColumn(made, arena);
    if (!arena) return;
    const all = held().set(this, arena);
    let bytes = [...all.keys()].reduce((sum, { size }) => sum + size, 0);
    for (const oldest of all.keys()) {
      if (oldest === this || (bytes <= ROOM_BYTES && all.size <= MOST_HELD)) break;
      bytes -= oldest.size;
      oldest.free();
    }
  }

  /** Undefined once they have given way. They last until others are made. */
  get(): Column | undefined {
    return !this.isInHeap || held().has(this) ? this.column : undefined;
  }

  free(): void {
    held().get(this)?.free();
    held().delete(this);
  }
}
