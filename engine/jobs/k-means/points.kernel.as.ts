// The loops of k-means, over a chunk of rows. Its features are columns of doubles that lie `stride`
// bytes apart. A row with a feature that is not finite is no point.
import { lowHalves } from '../../kernels/lanes.as';
import { Bytes, Doubles, Ints } from '../../kernels/span.as';

export { hashPoints } from './point-hash.as';

/** Two sums side by side, each with what rounding took from it. */
@unmanaged
class Totals {
  high: v128;
  low: v128;
}

export function markMissing(values: Doubles, nulls: Bytes, rows: i32): void {
  for (let row = 0; row < rows; row++) if (nulls[row]) values[row] = NaN;
}

/** All ones for each of the two rows at `first` that is a point. */
function arePoints(first: usize, stride: usize, features: i32): v128 {
  let zero = f64x2.splat(0);
  for (let feature = 0; feature < features; feature++, first += stride) {
    const values = v128.load(first);
    zero = f64x2.add(zero, f64x2.sub(values, values));
  }
  return f64x2.eq(zero, zero);
}

function addSquare(sum: v128, values: v128, centre: v128): v128 {
  const gap = f64x2.sub(values, centre);
  return f64x2.add(sum, f64x2.mul(gap, gap));
}

/**
 * Each row's nearest centroid, the first of equals, and its squared distance from it. A row that is
 * no point gets the cluster `count`. Goes four rows at a time, so up to three past the last.
 */
export function findNearest(
  columns: usize,
  stride: usize,
  features: i32,
  rows: i32,
  centroids: usize,
  count: i32,
  clusters: usize,
  distances: usize,
): void {
  for (let row = 0; row < rows; row += 4) {
    const first = columns + row * 8;
    let leastA = f64x2.splat(Infinity);
    let leastB = leastA;
    let nearest = i32x4.splat(0);
    for (let cluster = 0, centre = centroids; cluster < count; cluster++) {
      let a = f64x2.splat(0);
      let b = a;
      for (let left = features, at = first; left > 0; left--, at += stride, centre += 8) {
        const value = v128.load64_splat(centre);
        a = addSquare(a, v128.load(at), value);
        b = addSquare(b, v128.load(at, 16), value);
      }
      const isNearer = lowHalves(f64x2.lt(a, leastA), f64x2.lt(b, leastB));
      nearest = v128.bitselect(i32x4.splat(cluster), nearest, isNearer);
      leastA = f64x2.pmin(leastA, a);
      leastB = f64x2.pmin(leastB, b);
    }
    // Only a row without a finite distance can be no point.
    if (v128.any_true(f64x2.eq(f64x2.pmax(leastA, leastB), f64x2.splat(Infinity)))) {
      const isPoint = lowHalves(arePoints(first, stride, features), arePoints(first + 16, stride, features));
      nearest = v128.bitselect(nearest, i32x4.splat(count), isPoint);
    }
    v128.store(clusters + row * 4, nearest);
    v128.store(distances + row * 8, leastA);
    v128.store(distances + row * 8, leastB, 16);
  }
}

/** Adds two columns to their rows' clusters' totals, by Knuth's two-sum. */
export function addToTotals(a: usize, b: usize, clusters: Ints, rows: i32, all: usize): void {
  for (let row = 0; row < rows; row++) {
    const totals = changetype<Totals>(all + clusters[row] * offsetof<Totals>());
    const values = v128.load64_lane(b + row * 8, v128.load64_zero(a + row * 8), 1);
    const before = totals.high;
    const after = f64x2.add(before, values);
    const added = f64x2.sub(after, before);
    const lost = f64x2.add(f64x2.sub(before, f64x2.sub(after, added)), f64x2.sub(values, added));
    totals.high = after;
    totals.low = f64x2.add(totals.low, lost);
  }
}

/** Writes the clusters as doubles, and flags and counts the rows that have none. */
export function spellClusters(clusters: Ints, rows: i32, count: i32, values: Doubles, nulls: Bytes): i32 {
  let missing = 0;
  for (let row = 0; row < rows; row++) {
    const isMissing = clusters[row] === count;
    values[row] = isMissing ? 0 : clusters[row];
    nulls[row] = <u8>isMissing;
    missing += <i32>isMissing;
  }
  return missing;
}
