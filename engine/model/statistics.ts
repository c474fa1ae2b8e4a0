export function sum<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((total, item) => total + value(item), 0);
}

/** The first of the items with the highest value. */
export function maxBy<Item>(items: readonly Item[], value: (item: Item) => number) {
  return items.reduce<Item | undefined>(
    (best, item) => (best === undefined || value(item) > value(best) ? item : best),
    undefined,
  );
}

/** Minimum, the three quartiles and maximum, interpolated. All are 0 for no values. */
export function quartiles(values: readonly number[]): [number, number, number, number, number] {
  const sorted = Float64Array.from(values).sort();
  const at = (share: number) => {
    const position = share * (sorted.length - 1);
    const below = sorted[Math.floor(position)] ?? 0;
    return below + ((sorted[Math.ceil(position)] ?? 0) - below) * (position % 1);
  };
  return [at(0), at(0.25), at(0.5), at(0.75), at(1)];
}

export function median(values: readonly number[]): number {
  return quartiles(values)[2];
}
