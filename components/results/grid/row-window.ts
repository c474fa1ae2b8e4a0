export const ROW_HEIGHT = 30;

/**
 * Browsers cap an element's height at a few hundred thousand rows. So the scroller holds a window
 * of at most this many, and the window slides over the result: its first row is called `base`.
 */
export const WINDOW_ROWS = 100_000;

/** Pixels at each end of the scroller in which the window stands still. */
const EDGE = 20_000;

export interface Extent {
  rows: number;
  maxScroll: number;
}

const hiddenRows = ({ rows }: Extent) => Math.max(0, rows - WINDOW_ROWS);

function share(position: number, length: number): number {
  return length <= 2 * EDGE ? 0 : Math.min(1, Math.max(0, (position - EDGE) / (length - 2 * EDGE)));
}

/** The window for a scrollbar that was dragged to `scrollTop`. */
export function baseAt(scrollTop: number, extent: Extent): number {
  return Math.round(share(scrollTop, extent.maxScroll) * hiddenRows(extent));
}

/** The window and scroll position that show the result from `offset` pixels down. */
export function placeAt(offset: number, extent: Extent) {
  const length = extent.maxScroll + hiddenRows(extent) * ROW_HEIGHT;
  const base = Math.round(share(offset, length) * hiddenRows(extent));
  return { base, scrollTop: Math.min(offset, length) - base * ROW_HEIGHT };
}
