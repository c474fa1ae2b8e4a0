import { cleared, type Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';

/** Group `g` has the rows `rows[starts[g]..starts[g + 1]]`, in ascending order. */
export interface GroupOrder {
  starts: Int32Array;
  rows: Int32Array;
}

/** Orders rows by their groups, of which there are `count`. The arrays are the arena's. */
export function orderByGroup(groups: Int32Array, count: number, arena: Arena): GroupOrder {
  const starts = cleared(arena.ints(count + 2));
  const rows = arena.ints(groups.length);
  vectorKernels().orderByGroup(groups, groups.length, count, starts, rows);
  return { starts: starts.subarray(0, count + 1), rows };
}
