import type { Column, DoubleColumn } from '../../columns/batch.ts';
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

  constructor(
    readonly position: Position,
    memory: Memory,
  ) {
    this.numbers = new GroupedNumbers(memory);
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
    const items = doubleColumn(values.slice());
    this.numbers.free();
    return [{ kind: 'list', offsets: starts, items, nulls: null }];
  }

  results(count: number): DoubleColumn {
    const results = new Float64Array(count);
    for (const range of this.numbers.ranges(count)) {
      if ('read' in range) results[range.group] = this.ofOversized(range);
      else withScratch((scratch) => this.ofLoaded(range, results, scratch.doubles(2)));
    }
    this.sizes = this.numbers.sizes.slice(0, count);
    this.numbers.free();
    return doubleColumn(results, nullsOfEmpty(this.sizes));
  }

  private ofLoaded(
    { first, starts, values }: LoadedGroups,
    results: Float64Array,
    found: Float64Array,
  ): void {
    for (let i = 0; i < starts.length - 1; i++) {
      const start = starts[i]!;
      const end = starts[i + 1]!;
      if (start === end) continue;
      const position = this.position(end - start);
      kernel().selectPair(values, start, end, start + Math.floor(position), found);
      results[first + i] = interpolate(position, found[0]!, found[1]!);
    }
  }

  private ofOversized({ group, read }: OversizedGroup): number {
    const position = this.position(this.numbers.sizes[group]!);
    return interpolate(position, ...selectInPasses(read, Math.floor(position)));
  }
}
