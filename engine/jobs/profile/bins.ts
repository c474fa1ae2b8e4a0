/**
 * Counts in bins of width 10^exponent that start at multiples of that width. Narrower bins nest in
 * wider ones, so counts made before the whole range was known can still be added up.
 */
export interface Bins {
  exponent: number;
  /** The number of the first bin: its start over the width. */
  first: number;
  counts: Float64Array;
}

const MOST_FINE_BINS = 2000;
const MOST_SHOWN_BINS = 24;
/** Keeps a decimal such as 0.29, which a double holds as slightly less, in the bin that it starts. */
export const NUDGE = 1e-7;

const binOf = (value: number, scale: number) => Math.floor(value * scale + NUDGE);

/** Bins for values from `min` to `max`, of width at least 10^`leastExponent`. */
export function emptyBins(min: number, max: number, leastExponent: number): Bins {
  const spread = Math.max(max / MOST_FINE_BINS - min / MOST_FINE_BINS, Math.abs(max) * 1e-8, 1e-30);
  const exponent = Math.max(leastExponent, Math.ceil(Math.log10(spread)));
  const first = binOf(min, 10 ** -exponent);
  return { exponent, first, counts: new Float64Array(binOf(max, 10 ** -exponent) - first + 1) };
}

export function covers({ exponent, first, counts }: Bins, min: number, max: number): boolean {
  const scale = 10 ** -exponent;
  return binOf(min, scale) >= first && binOf(max, scale) < first + counts.length;
}

/** Adds bins that are no wider than those of `into`. */
export function addBins(into: Bins, from: Bins): void {
  const per = 10 ** (into.exponent - from.exponent);
  const last = into.counts.length - 1;
  from.counts.forEach((count, i) => {
    const bin = Math.floor((from.first + i) / per) - into.first;
    into.counts[Math.max(0, Math.min(last, bin))]! += count;
  });
}

/** A few bins of a round width, for display. */
export function shownBins({ exponent, first, counts }: Bins) {
  const last = first + counts.length - 1;
  const countFor = (per: number) => Math.floor(last / per) - Math.floor(first / per) + 1;
  const per = [1, 2, 5, 10, 20, 50, 100, 200].find((n) => countFor(n) <= MOST_SHOWN_BINS)!;
  const start = Math.floor(first / per);
  const edge = (bin: number) => Number(`${(start + bin) * per}e${exponent}`);
  const bins = Array.from({ length: countFor(per) }, (_, i) => ({
    from: edge(i),
    to: edge(i + 1),
    rows: 0,
  }));
  counts.forEach((count, i) => (bins[Math.floor((first + i) / per) - start]!.rows += count));
  return bins;
}
