// Welford's updates, and Chan's formula for merging them. Cells are as in accumulate.as.ts.
import { cellAt, Doubles, Ints } from '../../kernels/span.as';

@unmanaged
class Variance {
  count: f64;
  mean: f64;
  /** The sum of squared distances from the mean. */
  squares: f64;
}

export function addVariance(cells: usize, stride: i32, groups: Ints, values: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    const cell = cellAt<Variance>(cells, stride, groups[row]);
    const distance = values[row] - cell.mean;
    cell.count += 1;
    const step = distance / cell.count;
    cell.mean += step;
    cell.squares += distance * (distance - step);
  }
}

export function mergeVariance(
  cells: usize,
  stride: i32,
  groups: Ints,
  counts: Doubles,
  means: Doubles,
  squares: Doubles,
  rows: i32,
): void {
  for (let row = 0; row < rows; row++) {
    if (counts[row] === 0) continue;
    const cell = cellAt<Variance>(cells, stride, groups[row]);
    // In Spark's order of operations, so that the last digit is Spark's too.
    const distance = means[row] - cell.mean;
    const step = distance / (cell.count + counts[row]);
    cell.mean += step * counts[row];
    cell.squares = cell.squares + squares[row] + (cell.count > 0 ? distance * step * cell.count * counts[row] : 0);
    cell.count += counts[row];
  }
}

@unmanaged
class Correlation {
  count: f64;
  xMean: f64;
  yMean: f64;
  /** Sums of products of distances from the means. */
  xx: f64;
  yy: f64;
  xy: f64;

  /** Takes in `count` rows with these means, apart from how they spread among themselves. */
  @inline
  addMeans(count: f64, x: f64, y: f64): void {
    const share = count / (this.count + count);
    const weight = this.count * share;
    const dx = x - this.xMean;
    const dy = y - this.yMean;
    this.count += count;
    this.xMean += dx * share;
    this.yMean += dy * share;
    this.xx += weight * dx * dx;
    this.yy += weight * dy * dy;
    this.xy += weight * dx * dy;
  }
}

export function addCorrelation(cells: usize, stride: i32, groups: Ints, xs: Doubles, ys: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    cellAt<Correlation>(cells, stride, groups[row]).addMeans(1, xs[row], ys[row]);
  }
}

export function mergeCorrelation(
  cells: usize,
  stride: i32,
  groups: Ints,
  counts: Doubles,
  xMeans: Doubles,
  yMeans: Doubles,
  xx: Doubles,
  yy: Doubles,
  xy: Doubles,
  rows: i32,
): void {
  for (let row = 0; row < rows; row++) {
    if (counts[row] === 0) continue;
    const cell = cellAt<Correlation>(cells, stride, groups[row]);
    cell.addMeans(counts[row], xMeans[row], yMeans[row]);
    cell.xx += xx[row];
    cell.yy += yy[row];
    cell.xy += xy[row];
  }
}

@unmanaged
class Shape {
  count: f64;
  mean: f64;
  /** Sums of the second, third and fourth powers of distances from the mean. */
  m2: f64;
  m3: f64;
  m4: f64;

  /** Pébay's formula for merging the moments of `n` more rows. */
  @inline
  add(n: f64, mean: f64, m2: f64, m3: f64, m4: f64): void {
    const own = this.count;
    const distance = mean - this.mean;
    const step = distance / (own + n);
    const spread = distance * step * own * n;
    this.m4 += m4 + spread * step * step * (own * own - own * n + n * n) +
      6 * step * step * (own * own * m2 + n * n * this.m2) + 4 * step * (own * m3 - n * this.m3);
    this.m3 += m3 + spread * step * (own - n) + 3 * step * (own * m2 - n * this.m2);
    this.m2 += m2 + spread;
    this.mean = own === 0 ? mean : this.mean + step * n;
    this.count = own + n;
  }
}

export function addShape(cells: usize, stride: i32, groups: Ints, values: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) cellAt<Shape>(cells, stride, groups[row]).add(1, values[row], 0, 0, 0);
}

export function mergeShape(
  cells: usize,
  stride: i32,
  groups: Ints,
  counts: Doubles,
  means: Doubles,
  m2: Doubles,
  m3: Doubles,
  m4: Doubles,
  rows: i32,
): void {
  for (let row = 0; row < rows; row++) {
    if (counts[row] !== 0) cellAt<Shape>(cells, stride, groups[row]).add(counts[row], means[row], m2[row], m3[row], m4[row]);
  }
}
