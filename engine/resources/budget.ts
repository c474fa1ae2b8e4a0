// How a run divides its memory budget. The quarter that is left covers what nobody reserves: the
// batches on their way through operators, and garbage.
const BLOCKS_SHARE = 1 / 4;
const OPERATORS_SHARE = 1 / 2;

/** All that a run may reserve. */
export function reservedBytes(budget: number): number {
  return budget * (BLOCKS_SHARE + OPERATORS_SHARE);
}

/** For shuffled and persisted blocks, and broadcasts. */
export function blocksShare(budget: number): number {
  return budget * BLOCKS_SHARE;
}

/**
 * For each of a task's operators that hold rows. One that is alone gets no more than one of two, as
 * its rows are copied once more on their way out.
 */
export function operatorShare(budget: number, workers: number, operators: number): number {
  return Math.floor((budget * OPERATORS_SHARE) / workers / Math.max(2, operators));
}
