import type { Column, DoubleColumn } from '../../columns/batch.ts';
import { copyOf } from '../../columns/bytes.ts';
import { doubleColumn } from '../batches.ts';
import { withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Memory } from '../operator.ts';
import { numbersOf, type Accumulator } from './accumulator.ts';
import { itemGroups, itemsOf } from './collect.ts';
import { nullsOfEmpty } from './exact-sum.ts';
import { selectInPasses } from './external-selection.ts';
import { GroupedNumbers, type LoadedGroups, type OversizedGroup } from './grouped-numbers.ts';

/** Where a percentile lies among `size` sorted values; between two, it is interpolated. */
export type Position = (size: number) => number;

export function interpolatedPosition(fraction: number): Position {
  return (size) => fraction * (size - 1);
}

export function nearestRankPosition(fraction: number): Position {
  return (size) => Math.max(Math.ceil(fraction * size) - 1, 0);
}

export function interpolate(position: number, lower: number, higher: number): number {
  if (lower === higher || Number.isInteger(position)) return lower;
  return (Math.ceil(position) - position) * lower + (position - Math.floor(position)) * higher;
}

/** An exact percentile of doubles, found by selection. */
export class Percentile implements Accumulator {
  /** How many values each group had, once there are results. */
  sizes: Float64Array = new Float64Array(0);
  private readonly numbers: GroupedNumbers;
  private hasOneGroup = false;
  /** Its own position, then those that `alsoAt` added. */
  private readonly positions: Position[];
  private found: DoubleColumn[] = [];

  constructor(
    readonly position: Position,
    memory: Memory,
  ) {
    this.numbers = new GroupedNumbers(memory);
    this.positions = [position];
  }

  /** Another percentile of the same values. It has no states, and its results come after these. */
  alsoAt(position: Position): Accumulator {
    const index = this.positions.push(position) - 1;
    const nothing = () => [];
    const results = () => this.found[index]!;
    return { bytes: 0, reserve: nothing, add: nothing, merge: nothing, states: nothing, results };
  }

  get bytes(): number {
    return this.numbers.bytes;
  }

  reserve(count: number): void {
    this.hasOneGroup = count === 1;
    this.numbers.reserve(count);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    this.numbers.add(this.hasOneGroup ? null : groups, numbersOf(column!));
  }

  merge(groups: Int32Array, [lists]: readonly Column[]): void {
    const values = numbersOf(itemsOf(lists!));
    withScratch((scratch) =>
      this.numbers.add(this.hasOneGroup ? null : itemGroups(groups, lists!, scratch), values),
    );
  }

  states(count: number): Column[] {
    const { starts, values } = this.numbers.loadAll(count);
    const items = doubleColumn(copyOf(values));
    this.numbers.free();
    return [{ kind: 'list', offsets: starts, items, nulls: null }];
  }

  results(count: number): DoubleColumn {
    const results = this.positions.map(() => new Float64Array(count));
    for (const range of this.numbers.ranges(count)) {
      if ('values' in range)
        kernel().doublesToBits(range.values, range.values.length, 0n, range.values);
      this.positions.forEach((position, i) => {
        if ('read' in range) results[i]![range.group] = this.ofOversized(range, position);
        else
          withScratch((scratch) => selectLoaded(range, position, results[i]!, scratch.doubles(2)));
      });
    }
    this.sizes = this.numbers.sizes.slice(0, count);
    this.numbers.free();
    const nulls = nullsOfEmpty(this.sizes);
    this.found = results.map((values) => doubleColumn(values, nulls));
    return this.found[0]!;
  }

  private ofOversized({ group, read }: OversizedGroup, positionOf: Position): number {
    const position = positionOf(this.numbers.sizes[group]!);
    return interpolate(position, ...selectInPasses(read, Math.floor(position)));
  }
}

/** The groups' values have been turned into ordered bits. */
function selectLoaded(
  { first, starts, values }: LoadedGroups,
  positionOf: Position,
  results: Float64Array,
  found: Float64Array,
): void {
  for (let i = 0; i < starts.length - 1; i++) {
    const start = starts[i]!;
    const end = starts[i + 1]!;
    if (start === end) continue;
    const position = positionOf(end - start);
    kernel().selectPair(values, start, end, start + Math.floor(position), found);
    results[first + i] = interpolate(position, found[0]!, found[1]!);
  }
}
