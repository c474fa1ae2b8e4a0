// The JavaScript side of profile.kernel.as.ts.
import type { Dictionary, TextColumn } from '../../columns/batch.ts';
import { WasmKernel } from '../../wasm-kernel.ts';
import { NUDGE, type Bins } from './bins.ts';
import type { DistinctSketch } from './distinct-sketch.ts';

/** Every argument is an address or a count. */
type Exports = Record<
  'dropMissing' | 'surveyRange' | 'hashNumbers' | 'countBins' | 'countUses' | 'surveyEntries',
  (...args: number[]) => number
>;

const SURVEY_BYTES = 3 * 8;

let instance: WasmKernel<Exports> | undefined;

function emptyKernel(): WasmKernel<Exports> {
  instance ??= new WasmKernel('profile');
  instance.clear();
  return instance;
}

function findings({ doubles }: WasmKernel<Exports>, survey: number) {
  const [min, max, hasOddities] = doubles.subarray(survey / 8, survey / 8 + 3);
  return { min: min!, max: max!, hasOddities: hasOddities === 1 };
}

function addListed(
  { words }: WasmKernel<Exports>,
  hashes: number,
  count: number,
  distinct: DistinctSketch,
) {
  distinct.merge({ level: 0, hashes: words.subarray(hashes / 4, hashes / 4 + count * 2) });
}

/** Some numbers in the kernel's memory, where they stay until anything else is surveyed. */
export class NumberSurvey {
  private readonly kernel = emptyKernel();
  private readonly address: number;
  /** How many are not missing. */
  readonly rows: number;

  constructor(values: Float64Array, nulls: Uint8Array | null = null) {
    const { kernel } = this;
    this.address = kernel.put(values);
    this.rows = nulls
      ? kernel.run.dropMissing(this.address, kernel.put(nulls), values.length)
      : values.length;
  }

  /** With no value but NaN, `min` is above `max`. */
  range() {
    const survey = this.kernel.allocate(SURVEY_BYTES);
    this.kernel.run.surveyRange(this.address, this.rows, survey);
    return findings(this.kernel, survey);
  }

  addTo(distinct: DistinctSketch): void {
    const { kernel, address, rows } = this;
    const hashes = kernel.allocate(rows * 8);
    addListed(
      kernel,
      hashes,
      kernel.run.hashNumbers(address, rows, distinct.level, hashes),
      distinct,
    );
  }

  /** The values must lie within the bins. */
  countInto({ exponent, first, counts }: Bins): void {
    const { kernel, address, rows } = this;
    const [into, tallies] = [kernel.put(counts), kernel.allocate(counts.byteLength)];
    kernel.run.countBins(
      address,
      rows,
      10 ** -exponent,
      NUDGE,
      first,
      counts.length,
      into,
      tallies,
    );
    counts.set(kernel.doubles.subarray(into / 8, into / 8 + counts.length));
  }
}

/** Adds one to `uses` at the code of each row that is not missing. */
export function countUses({ codes, nulls }: TextColumn, uses: Int32Array): void {
  const kernel = emptyKernel();
  const counts = kernel.put(uses);
  kernel.run.countUses(kernel.put(codes), nulls ? kernel.put(nulls) : 0, codes.length, counts);
  uses.set(kernel.words.subarray(counts / 4, counts / 4 + uses.length));
}

/** `min` and `max` are the codes of the least and greatest entry in use, or -1. */
export function surveyEntries(
  { bytes, offsets }: Dictionary,
  uses: Int32Array,
  distinct: DistinctSketch,
) {
  const kernel = emptyKernel();
  const inputs = [bytes, offsets, uses].map((array) => kernel.put(array));
  const [survey, hashes] = [kernel.allocate(SURVEY_BYTES), kernel.allocate(uses.length * 8)];
  const listed = kernel.run.surveyEntries(...inputs, uses.length, distinct.level, survey, hashes);
  addListed(kernel, hashes, listed, distinct);
  return findings(kernel, survey);
}
