const SMALL_RANGE = 12;

/** Moves the NaNs of a range to its end, where they sort, and tells where they start. */
function moveNaNsLast(values: Float64Array, start: number, end: number): number {
  let numbersEnd = end;
  for (let i = end - 1; i >= start; i--) {
    if (!Number.isNaN(values[i])) continue;
    values[i] = values[--numbersEnd]!;
    values[numbersEnd] = NaN;
  }
  return numbersEnd;
}

/** Moves the values below `pivot` (or equal too) to the front, without a branch to mispredict. */
function partition(
  values: Float64Array,
  start: number,
  end: number,
  pivot: number,
  orEqual: number,
) {
  let split = start;
  for (let i = start; i < end; i++) {
    const value = values[i]!;
    values[i] = values[split]!;
    values[split] = value;
    split += +(value < pivot) | (orEqual & +(value === pivot));
  }
  return split;
}

function insertionSort(values: Float64Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i]!;
    let at = i;
    for (; at > start && values[at - 1]! > value; at--) values[at] = values[at - 1]!;
    values[at] = value;
  }
}

/** Quickselect: puts at `target` what sorting the range would, with nothing smaller after it. */
export function select(values: Float64Array, start: number, end: number, target: number): void {
  let low = start;
  let high = moveNaNsLast(values, start, end);
  if (target >= high) return;
  for (let rounds = 0; high - low > SMALL_RANGE; rounds++) {
    // Only data built against the choice of pivot gets this far.
    if (rounds === 100) return void values.subarray(low, high).sort();
    const quarter = (high - low) >> 2;
    const a = values[low + quarter]!;
    const b = values[low + quarter * 2]!;
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[low + quarter * 3]!));
    const split = partition(values, low, high, pivot, 0);
    if (target < split) high = split;
    else if (split > low) low = split;
    else if (target < (low = partition(values, low, high, pivot, 1))) return;
  }
  insertionSort(values, low, high);
}

/** The first value of a range in sorted order. */
export function leastOf(values: Float64Array, start: number, end: number): number {
  let least = values[start]!;
  for (let i = start + 1; i < end; i++) {
    if (values[i]! < least || Number.isNaN(least)) least = values[i]!;
  }
  return least;
}
