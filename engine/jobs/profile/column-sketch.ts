import {
  isNumbers,
  type Column,
  type Dictionary,
  type LongColumn,
  type TextColumn,
  type Value,
} from '../../columns/batch.ts';
import { dictionarySize, entryText } from '../../columns/dictionary.ts';
import { mixWords } from '../../columns/mix.ts';
import { doublesOf, fitsDoubles } from '../../columns/numbers.ts';
import { narrowInteger } from '../../columns/values.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { addBins, covers, emptyBins, type Bins } from './bins.ts';
import { DistinctSketch, type DistinctSample } from './distinct-sketch.ts';
import { countUses, NumberSurvey, surveyEntries } from './survey.ts';

/** What one task saw of one column. Sketches of all tasks add up to the column's profile. */
export interface ColumnSketch {
  missing: number;
  distinct: DistinctSample;
  /** Candidates for the least and greatest value. */
  extremes: Exclude<Value, null>[];
  bins?: { min: number; max: number; fine: Bins };
  counts: Map<string | boolean, number>;
}

/** Once a column has too many values to count all, only those this common in a chunk are counted. */
const COMMON_SHARE = 1 / 2000;

function countMissing(nulls: Uint8Array): number {
  let count = 0;
  for (let row = 0; row < nulls.length; row++) count += nulls[row]!;
  return count;
}

export function widenBins(type: SqlType, parts: NonNullable<ColumnSketch['bins']>[]) {
  const min = parts.reduce((least, part) => Math.min(least, part.min), Infinity);
  const max = parts.reduce((most, part) => Math.max(most, part.max), -Infinity);
  const widest = parts.reduce(
    (most, part) => Math.max(most, part.fine.exponent),
    leastExponent(type),
  );
  const fine = emptyBins(min, max, widest);
  for (const part of parts) addBins(fine, part.fine);
  return { min, max, fine };
}

const leastExponent = (type: SqlType) =>
  type === 'number' ? -Infinity : type === 'timestamp' ? 6 : 0;

export class ColumnSketcher {
  private missing = 0;
  private readonly distinct: DistinctSketch;
  private readonly extremes: ColumnSketch['extremes'] = [];
  private readonly counts: ColumnSketch['counts'] = new Map();
  private bins: ColumnSketch['bins'];
  /** Uses of each entry of the dictionary that recent batches share. */
  private entries: { dictionary: Dictionary; uses: Int32Array; rows: number } | undefined;

  constructor(
    private readonly type: SqlType,
    capacity: number,
  ) {
    this.distinct = new DistinctSketch(capacity);
  }

  add(column: Column): void {
    const { nulls } = column;
    if (isNumbers(column) && fitsDoubles(column)) {
      return withScratch((scratch) => this.addNumbers(doublesOf(column, scratch), nulls));
    }
    if (nulls) this.missing += countMissing(nulls);
    if (column.kind === 'long') this.addLongs(column);
    else if (column.kind === 'text') this.addText(column);
    else if (column.kind === 'boolean') this.addBooleans(column.values, nulls);
  }

  finish(): ColumnSketch {
    this.closeDictionary();
    this.hashUnitBins();
    const { missing, extremes, bins, counts } = this;
    return { missing, distinct: this.distinct.sample(), extremes, bins, counts };
  }

  private addHash(low: number, high: number): void {
    const first = mixWords(mixWords(0, high), low);
    this.distinct.add(first, mixWords(first, high));
  }

  private addNumbers(values: Float64Array, nulls: Uint8Array | null = null): void {
    withScratch((scratch) => {
      const survey = new NumberSurvey(scratch, values, nulls);
      this.missing += values.length - survey.rows;
      if (survey.rows === 0) return;
      const { min, max, hasOddities } = survey.range();
      if (min <= max) this.extremes.push(min, max);
      if (hasOddities) {
        survey.addTo(this.distinct);
        return this.addFinite(
          values.filter((value, row) => Number.isFinite(value) && !nulls?.[row]),
        );
      }
      this.makeRoom(min, max);
      survey.countInto(this.bins!.fine);
      if (!this.hasUnitBins()) survey.addTo(this.distinct);
    });
  }

  private addFinite(values: Float64Array): void {
    if (values.length === 0) return;
    withScratch((scratch) => {
      const survey = new NumberSurvey(scratch, values);
      const { min, max } = survey.range();
      this.makeRoom(min, max);
      survey.countInto(this.bins!.fine);
    });
  }

  /** Has the bins cover a range.  */
  private makeRoom(min: number, max: number): void {
    if (this.bins && covers(this.bins.fine, min, max)) {
      this.bins.min = Math.min(this.bins.min, min);
      this.bins.max = Math.max(this.bins.max, max);
      return;
    }
    this.hashUnitBins();
    const own = { min, max, fine: emptyBins(min, max, leastExponent(this.type)) };
    this.bins = widenBins(this.type, this.bins ? [this.bins, own] : [own]);
  }

  /** While each whole number has a bin of its own, the bins tell the distinct values. */
  private hasUnitBins(): boolean {
    return leastExponent(this.type) === 0 && this.bins?.fine.exponent === 0;
  }

  private hashUnitBins(): void {
    if (!this.hasUnitBins()) return;
    const { first, counts } = this.bins!.fine;
    const seen = counts.map((_, bin) => first + bin).filter((_, bin) => counts[bin]! > 0);
    withScratch((scratch) => new NumberSurvey(scratch, seen).addTo(this.distinct));
  }

  private addLongs({ values, nulls }: LongColumn): void {
    const integers = Array.from(values.filter((_, row) => !nulls?.[row]).sort(), narrowInteger);
    const wide = integers.filter((value) => typeof value === 'bigint');
    // Small integers must hash as they do in batches that have no others.
    this.addNumbers(new Float64Array(integers.filter((value) => typeof value === 'number')));
    if (wide.length === 0) return;
    for (const value of wide) this.addHash(Number(BigInt.asIntN(32, value)), ~Number(value >> 32n));
    this.extremes.push(wide[0]!, wide.at(-1)!);
    this.addFinite(new Float64Array(wide.map(Number)));
  }

  private addBooleans(values: Uint8Array, nulls: Uint8Array | null): void {
    const uses = [0, 0];
    for (let row = 0; row < values.length; row++) if (!nulls?.[row]) uses[values[row]!]!++;
    uses.forEach((rows, value) => {
      if (rows === 0) return;
      this.addHash(value, 0);
      if (!this.counts.has(value === 1)) this.extremes.push(value === 1);
      this.count(value === 1, rows);
    });
  }

  private addText(column: TextColumn): void {
    const { dictionary } = column;
    if (this.entries?.dictionary !== dictionary) {
      this.closeDictionary();
      this.entries = { dictionary, uses: new Int32Array(dictionarySize(dictionary)), rows: 0 };
    }
    countUses(column, this.entries.uses);
    this.entries.rows += column.codes.length;
  }

  private closeDictionary(): void {
    if (!this.entries) return;
    const { dictionary, uses, rows } = this.entries;
    const { min, max } = surveyEntries(dictionary, uses, this.distinct);
    if (min >= 0) this.extremes.push(entryText(dictionary, min), entryText(dictionary, max));
    const least = this.distinct.level === 0 ? 1 : Math.max(2, rows * COMMON_SHARE);
    for (let code = 0; code < uses.length; code++) {
      if (uses[code]! >= least) this.count(entryText(dictionary, code), uses[code]!);
    }
    this.entries = undefined;
  }

  private count(value: string | boolean, rows: number): void {
    this.counts.set(value, (this.counts.get(value) ?? 0) + rows);
  }
}
