// Any aggregate of fixed-size states over frames, in linear time. Rows are cut into segments so
// that every frame is the end of one segment plus the start of the next. Running states from both
// ends of each segment then give a frame's result in one merge.
import { columnLength, type Column } from '../../columns/batch.ts';
import { takeColumn } from '../../columns/select.ts';
import type { Accumulator } from '../aggregate/accumulator.ts';
import { rowNumbers } from '../arrays.ts';
import { withScratch } from '../../kernels/arena.ts';
import { gatherColumn } from '../../columns/lending.ts';
import type { Frames } from './frames.ts';

/** Gives a fresh accumulator with room for `count` groups. */
export type CreateAccumulator = (count: number) => Accumulator;

const NONE = -1;

function listSources(
  count: number,
  sourceOf: (group: number) => number,
  groups: Int32Array,
  sources: Int32Array,
): number {
  let length = 0;
  for (let group = 0; group < count; group++) {
    groups[length] = group;
    if ((sources[length] = sourceOf(group)) !== NONE) length++;
  }
  return length;
}

/** Merges into each group the state that `sourceOf` names for it, if any. */
function mergeFrom(
  accumulator: Accumulator,
  count: number,
  states: readonly Column[],
  sourceOf: (group: number) => number,
): void {
  withScratch((scratch) => {
    const [groups, sources] = [scratch.ints(count), scratch.ints(count)];
    const length = listSources(count, sourceOf, groups, sources);
    const taken = states.map((state) => gatherColumn(state, sources.subarray(0, length), scratch));
    accumulator.merge(groups.subarray(0, length), taken);
  });
}

/** Each state merged with those before it, back to the nearest 1 in `heads`. Halves and recurses. */
function runningStates(states: Column[], heads: Uint8Array, create: CreateAccumulator): Column[] {
  const count = heads.length;
  if (!heads.includes(0, 1)) return states;
  const pairCount = count >> 1;
  const pairs = create(pairCount);
  mergeFrom(pairs, pairCount, states, (pair) => (heads[pair * 2 + 1] ? NONE : pair * 2));
  mergeFrom(pairs, pairCount, states, (pair) => pair * 2 + 1);
  const pairHeads = new Uint8Array(pairCount).map((_, i) => heads[i * 2]! | heads[i * 2 + 1]!);
  const runningPairs = runningStates(pairs.states(pairCount), pairHeads, create);

  const running = create(count);
  mergeFrom(running, count, runningPairs, (i) => (i & 1 || !heads[i] ? (i - 1) >> 1 : NONE));
  mergeFrom(running, count, states, (i) => (i & 1 ? NONE : i));
  return running.states(count);
}

/** `states` has the state of each row alone. There may be more or fewer frames than rows. */
export function slideStates(states: Column[], frames: Frames, create: CreateAccumulator): Column {
  const { starts, ends } = frames;
  const count = starts.length;
  const rows = columnLength(states[0]!);
  const heads = new Uint8Array(rows + 1);
  const splits = new Int32Array(count);
  for (let row = 0, split = 0; row < count; row++) {
    if (starts[row]! > split)
      split = starts[row]! >= (ends[row - 1] ?? 0) ? starts[row]! : ends[row]!;
    splits[row] = split;
    heads[split] = 1;
  }

  const result = create(count);
  if (splits.some((split, row) => starts[row]! < split)) {
    const backwards = rowNumbers(rows).reverse();
    const reversed = states.map((state) => takeColumn(state, backwards));
    const toEnd = runningStates(reversed, heads.slice(1).reverse(), create);
    mergeFrom(result, count, toEnd, (i) =>
      starts[i]! < splits[i]! ? rows - 1 - starts[i]! : NONE,
    );
  }
  const fromStart = runningStates(states, heads.subarray(0, rows), create);
  mergeFrom(result, count, fromStart, (i) => (splits[i]! < ends[i]! ? ends[i]! - 1 : NONE));
  return result.results(count);
}
