// The JavaScript side of profile.kernel.as.ts.
import type { Dictionary, TextColumn } from '../../columns/batch.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { copyTo } from '../../kernels/bytes.ts';
import { NUDGE, type Bins } from './bins.ts';
import type { DistinctSketch } from './distinct-sketch.ts';
import { profileKernels, Survey } from './generated/profile.ts';

function addListed(hashes: Int32Array, count: number, distinct: DistinctSketch): void {
  distinct.merge({ level: 0, hashes: hashes.subarray(0, count * 2) });
}

/** The numbers of a column that are not missing, for as long as `scratch` lasts. */
export class NumberSurvey {
  private readonly values: Float64Array;
  readonly rows: number;

  constructor(
    private readonly scratch: Arena,
    values: Float64Array,
    nulls: Uint8Array | null = null,
  ) {
    this.values = scratch.join([values]);
    this.rows = nulls
      ? profileKernels().dropMissing(this.values, nulls, values.length)
      : values.length;
  }

  /** With no value but NaN, `min` is above `max`. */
  range() {
    const survey = new Survey(this.scratch.octets(Survey.BYTES));
    profileKernels().surveyRange(this.values, this.rows, survey);
    return { min: survey.min, max: survey.max, hasOddities: survey.hasOddities === 1 };
  }

  addTo(distinct: DistinctSketch): void {
    const { values, rows } = this;
    const hashes = this.scratch.ints(rows * 2);
    addListed(hashes, profileKernels().hashNumbers(values, rows, distinct.level, hashes), distinct);
  }

  /** The values must lie within the bins. */
  countInto({ exponent, first, counts }: Bins): void {
    const { scratch, values, rows } = this;
    const [into, tallies] = [scratch.join([counts]), scratch.ints(counts.length * 2)];
    profileKernels().countBins(
      values,
      rows,
      10 ** -exponent,
      NUDGE,
      first,
      counts.length,
      into,
      tallies,
    );
    copyTo(into, counts.buffer, counts.byteOffset);
  }
}

/** Adds one to `uses` at the code of each row that is not missing. */
export function countUses({ codes, nulls }: TextColumn, uses: Int32Array): void {
  withScratch((scratch) => {
    const counts = scratch.join([uses]);
    profileKernels().countUses(codes, nulls ?? 0, codes.length, counts);
    copyTo(counts, uses.buffer, uses.byteOffset);
  });
}

/** `min` and `max` are the codes of the least and greatest entry in use, or -1. */
export function surveyEntries(
  { bytes, offsets }: Dictionary,
  uses: Int32Array,
  distinct: DistinctSketch,
) {
  return withScratch((scratch) => {
    const [survey, hashes] = [
      new Survey(scratch.octets(Survey.BYTES)),
      scratch.ints(uses.length * 2),
    ];
    const { level } = distinct;
    const count = profileKernels().surveyEntries(
      bytes,
      offsets,
      uses,
      uses.length,
      level,
      survey,
      hashes,
    );
    addListed(hashes, count, distinct);
    return { min: survey.min, max: survey.max };
  });
}
