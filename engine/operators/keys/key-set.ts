import type { Column } from '../../columns/batch.ts';
import type { KeyBits } from '../../columns/deferred.ts';
import { gatherArray } from '../../columns/lending.ts';
import { longsOf } from '../../columns/numbers.ts';
import type { Rows } from '../../columns/rows.ts';
import { Arena, cleared, withScratch } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';

/** A bitmap may have so many bits for each key, or the least, to be exact. Past the most, it would not stay in any cache. */
const EXACT_BITS = { perKey: 256, least: 2 ** 23, most: 2 ** 28 };
/** One that is folded passes about one in so many of the keys that it lacks. */
const FOLDED_BITS_PER_KEY = 16;

const powerOfTwo = (least: number) => 2 ** Math.ceil(Math.log2(Math.max(least, 32)));

/** The values that are not missing. */
export function presentKeys(
  column: Column,
  scratch: Arena,
): { keys: BigInt64Array; rows: Int32Array | null } {
  const keys = scratch.staged(longsOf(column, scratch));
  if (!column.nulls) return { keys, rows: null };
  const listed = scratch.ints(keys.length);
  const rows = listed.subarray(
    0,
    vectorKernels().listFlagged(column.nulls, 0, null, keys.length, listed),
  );
  return { keys: gatherArray(keys, rows, scratch), rows };
}

/** Integer keys as a bitmap. Where they range too widely it is folded, and then also passes some others. */
export class KeySet {
  readonly isExact: boolean;
  readonly bits: KeyBits;
  private readonly arena = new Arena();

  /** `pieces` gives the keys, and is gone through twice. */
  constructor(pieces: () => Iterable<Column>, memoryBytes: number) {
    let [least, most, count] = [2n ** 63n - 1n, -(2n ** 63n), 0];
    const each = (use: (keys: BigInt64Array, scratch: Arena) => void) => {
      for (const column of pieces()) {
        withScratch((scratch) => {
          const { keys } = presentKeys(column, scratch);
          if (keys.length > 0) use(keys, scratch);
        });
      }
    };
    each((keys, scratch) => {
      const bounds = scratch.longs(2);
      operatorKernels().boundKeys(keys, keys.length, bounds);
      if (bounds[0]! < least) least = bounds[0]!;
      if (bounds[1]! > most) most = bounds[1]!;
      count += keys.length;
    });
    const span = count > 0 ? most - least : 0n;
    const affordable = Math.min(EXACT_BITS.most, Math.max(memoryBytes, 2 ** 16));
    this.isExact =
      span < Math.min(affordable, Math.max(EXACT_BITS.least, count * EXACT_BITS.perKey));
    const size = powerOfTwo(
      this.isExact ? Number(span) + 2 : Math.min(affordable, count * FOLDED_BITS_PER_KEY),
    );
    const bits = (this.bits = {
      least: count > 0 ? least : 0n,
      span,
      mask: size - 1,
      words: cleared(this.arena.words(size / 32)),
    });
    each((keys) =>
      operatorKernels().setKeyBits(keys, keys.length, null, bits.least, bits.mask, bits.words),
    );
  }

  /** The positions of the rows whose value in `column` may be in the set. */
  find(rows: Rows, column: number): Int32Array {
    const { bits } = this;
    const { scratch, length } = rows;
    const [source, selection] = rows.source(column);
    const quickly =
      source.kind === 'deferred' ? source.among?.(bits, selection, scratch) : undefined;
    if (quickly instanceof Int32Array) return quickly;
    const [keys, listed] = [rows.column(column), scratch.ints(length)];
    const { least, span, mask, words } = bits;
    return listed.subarray(
      0,
      operatorKernels().listKeys(
        longsOf(keys, scratch),
        length,
        keys.nulls,
        least,
        span,
        mask,
        words,
        listed,
      ),
    );
  }

  free(): void {
    this.arena.free();
  }
}
