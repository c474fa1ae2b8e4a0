import type { Column, Integer, LongColumn, StructColumn } from '../../columns/batch.ts';
import { digitsColumn, shortDigits } from '../../columns/decimals.ts';
import type { Summary } from '../../columns/deferred.ts';
import { keptColumn } from '../../columns/lending.ts';
import { doubleColumn, doublesOf, longColumn, sizeBound } from '../../columns/numbers.ts';
import { storageOf } from '../../columns/storage.ts';
import { columnOf } from '../../columns/values.ts';
import type { AggregateState } from '../../expressions/aggregates.ts';
import { rescale, roundedQuotient, sumDecimal, withinDigits } from '../../expressions/decimals.ts';
import { fail } from '../../expressions/failure.ts';
import { fitsWidth, integerOrUndefined } from '../../expressions/integers.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import {
  isDecimal,
  isInterval,
  isYearMonth,
  sqlTypeName,
  type SqlType,
} from '../../model/sql-type.ts';
import { divideByCounts, nullsOfEmpty, ONLY_GROUP, type Accumulator } from './accumulator.ts';
import type { Records } from './cells.ts';
import { IntegerSum, type Totals } from './integer-sum.ts';
import type { Tally } from './tally.ts';

const INTEGER_STATES = 3;

const totalAt = ({ sums, wraps }: Totals, group: number) =>
  wraps ? (wraps[group]! << 64n) + sums[group]! : sums[group]!;

/** Undefined if the type cannot hold the value. */
function fitted(value: bigint, type: SqlType): Integer | undefined {
  if (isDecimal(type)) return withinDigits(value, type.precision);
  return isYearMonth(type) && !fitsWidth(value, 'int32') ? undefined : integerOrUndefined(value);
}

/** No value of a type that `fitted` takes is refused if its size is at most this. */
function surelyFits(type: SqlType): number {
  if (isDecimal(type)) return 10 ** (type.precision - 1);
  return isYearMonth(type) ? 2 ** 30 : Infinity;
}

/**
 * The sum or mean of integers, decimals or intervals. Only the total must fit its type, not the sums
 * on the way. A 128-bit value is added as `high * 2^64 + low`, and for most of them `high` is 0.
 */
export class ExactSum implements Accumulator {
  private readonly low: IntegerSum;
  private readonly high: IntegerSum | null;

  constructor(
    private readonly state: AggregateState & { kind: 'sum' },
    private readonly input: SqlType,
    private readonly output: SqlType,
    records?: Records,
  ) {
    this.low = new IntegerSum(records);
    this.high = storageOf(input) === 'int128' ? new IntegerSum() : null;
  }

  get bytes(): number {
    return this.low.bytes + (this.high?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.low.reserve(count);
    this.high?.reserve(count);
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    const { low, high } = this;
    if (!high) return low.add(groups, column!);
    withScratch((scratch) => {
      const short = shortDigits(column!, scratch);
      if (short) return low.add(groups, longColumn(short));
      const [upper, biased] = (column as StructColumn).fields as LongColumn[];
      const lows = biased!.values.map((half) => half ^ -(2n ** 63n));
      low.add(groups, longColumn(lows));
      high.add(groups, longColumn(upper!.values.map((half, row) => half - (lows[row]! >> 63n))));
    });
  }

  addTotals(tally: Tally, [column]: readonly Column[]): boolean {
    return !this.high && this.low.addTotals(tally, column!);
  }

  addSummary(rows: number, summarize: () => Summary | undefined): boolean {
    const total = summarize()?.total;
    if (total === undefined) return false;
    const low = BigInt.asIntN(64, total);
    const states = [BigInt(rows), low, (total - low) >> 64n];
    this.low.merge(
      ONLY_GROUP,
      states.map((state) => longColumn(BigInt64Array.of(state))),
    );
    return true;
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    this.low.merge(groups, states.slice(0, INTEGER_STATES));
    this.high?.merge(groups, states.slice(INTEGER_STATES));
  }

  states(count: number, arena?: Arena): Column[] {
    return [...this.low.states(count, arena), ...(this.high?.states(count, arena) ?? [])];
  }

  results(count: number, arena?: Arena): Column {
    if (!arena) return withScratch((scratch) => keptColumn(this.results(count, scratch)));
    const { output, state } = this;
    const low = this.low.totals(count, arena);
    const high = this.high?.totals(count, arena);
    const { counts, sums } = low;
    const nulls = nullsOfEmpty(counts);
    const isShort = !low.wraps && !high?.counts.some((rows) => rows > 0);
    const total = (group: number) =>
      totalAt(low, group) + (high ? totalAt(high, group) << 64n : 0n);
    if (output === 'number') {
      const means = doublesOf(longColumn(sums), arena);
      if (!isShort) means.forEach((_, group) => (means[group] = Number(total(group))));
      divideByCounts(means, counts);
      return doubleColumn(means, nulls);
    }
    if (state.result === 'sum' && isShort && sizeBound(sums) <= surelyFits(output))
      return digitsColumn(storageOf(output), sums, nulls, arena);
    const values = Array.from(counts, (rows, group) =>
      rows === 0 ? null : this.resultOf(total(group), rows),
    );
    return columnOf(output, values);
  }

  private resultOf(total: bigint, rows: number): Integer | null {
    const { input, output, state } = this;
    const sumType = isDecimal(input) ? sumDecimal(input) : isInterval(input) ? input : 'integer';
    const sum = fitted(total, sumType);
    if (sum === undefined) return state.safe ? null : overflow(total, sumType);
    if (state.result === 'sum') return sum;
    const scaled =
      isDecimal(input) && isDecimal(output) ? rescale(total, input.scale, output.scale) : total;
    const mean = fitted(roundedQuotient(scaled, BigInt(rows)), output);
    return mean ?? (state.safe ? null : overflow(total, output));
  }
}

function overflow(total: bigint, type: SqlType): never {
  if (type !== 'integer')
    fail(
      `Overflow: a sum or a mean does not fit in ${sqlTypeName(type)}. try_sum and try_avg give NULL instead.`,
    );
  fail(
    `Integer overflow: a sum came to ${total}, which does not fit in 64 bits. ` +
      'Sum the values as numbers instead, as in sum(CAST(x AS DOUBLE)).',
  );
}
