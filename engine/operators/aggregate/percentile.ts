import type { Column, IntColumn, Integer, LongColumn, NumberColumn } from '../../columns/batch.ts';
import { doubleColumn, longColumn } from '../../columns/numbers.ts';
import { itemsOf } from '../../columns/select.ts';
import type { StorageKind } from '../../columns/storage.ts';
import { narrowInteger } from '../../columns/values.ts';
import { cleared, withScratch } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { columnOfKeys, orderKeysOf } from '../keys/order-keys.ts';
import type { Memory } from '../operator.ts';
import { nullsOfEmpty, numbersOf, type Accumulator } from './accumulator.ts';
import { itemGroups } from './collect.ts';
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

/** As `interpolate`, for an interval's months or microseconds: what is not whole is cut off. */
export function interpolateWhole(position: number, lower: Integer, higher: Integer): Integer {
  if (lower === higher || Number.isInteger(position)) return lower;
  return narrowInteger(BigInt(Math.trunc(interpolate(position, Number(lower), Number(higher)))));
}

/** An exact percentile of values that are stored as numbers, found by selection. */
export class Percentile implements Accumulator {
  private readonly numbers: GroupedNumbers;
  private hasOneGroup = false;
  /** Its own position, then those that `alsoAt` added. */
  private readonly positions: Position[];
  private found: Column[] = [];

  constructor(
    position: Position,
    private readonly storage: StorageKind,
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
    withScratch((scratch) =>
      this.numbers.add(this.hasOneGroup ? null : groups, orderKeysOf(column!, scratch)),
    );
  }

  merge(groups: Int32Array, [lists]: readonly Column[]): void {
    const { values } = itemsOf(lists!) as LongColumn;
    withScratch((scratch) =>
      this.numbers.add(this.hasOneGroup ? null : itemGroups(groups, lists!, scratch), values),
    );
  }

  states(count: number): Column[] {
    const { starts, values } = this.numbers.loadAll(count);
    const items = longColumn(copyOf(values));
    this.numbers.free();
    return [{ kind: 'list', offsets: starts, items, nulls: null }];
  }

  results(count: number): Column {
    withScratch((scratch) => {
      const keys = () => cleared(scratch.longs(count));
      const found = this.positions.map((position) => ({ position, lower: keys(), higher: keys() }));
      for (const range of this.numbers.ranges(count)) {
        for (const one of found) {
          if ('read' in range) this.selectOversized(range, one);
          else selectLoaded(range, one);
        }
      }
      const sizes = this.numbers.sizes.slice(0, count);
      this.numbers.free();
      this.found = found.map((one) => this.columnOf(one, sizes));
    });
    return this.found[0]!;
  }

  private selectOversized(
    { group, read }: OversizedGroup,
    { position, lower, higher }: Neighbours,
  ): void {
    [lower[group], higher[group]] = selectInPasses(
      read,
      Math.floor(position(this.numbers.sizes[group]!)),
    );
  }

  private columnOf({ position, lower, higher }: Neighbours, sizes: Float64Array): Column {
    const column = columnOfKeys(this.storage, lower, nullsOfEmpty(sizes));
    if (column.kind !== 'double') {
      for (let group = 0; group < sizes.length; group++) {
        const at = position(sizes[group]!);
        if (Number.isInteger(at) || sizes[group] === 0) continue;
        const below = (column as NumberColumn).values[group]!;
        const value = interpolateWhole(at, below, higher[group]!);
        if (column.kind === 'long') column.values[group] = BigInt(value);
        else (column as IntColumn).values[group] = Number(value);
      }
      return column;
    }
    const above = numbersOf(columnOfKeys('double', higher, null));
    const values = column.values.map((below, group) =>
      interpolate(position(sizes[group]!), below, above[group]!),
    );
    return doubleColumn(values, column.nulls);
  }
}

/** For each group, the order keys on either side of a position. */
interface Neighbours {
  position: Position;
  lower: BigInt64Array;
  higher: BigInt64Array;
}

function selectLoaded(
  { first, starts, values }: LoadedGroups,
  { position, lower, higher }: Neighbours,
): void {
  const { selectPair } = operatorKernels();
  for (let i = 0; i < starts.length - 1; i++) {
    const start = starts[i]!;
    const end = starts[i + 1]!;
    if (start < end)
      selectPair(
        values,
        start,
        end,
        start + Math.floor(position(end - start)),
        first + i,
        lower,
        higher,
      );
  }
}
