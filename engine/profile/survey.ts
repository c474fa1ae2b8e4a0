// The JavaScript side of profile.kernel.as.ts.
import type { Dictionary } from '../columns/batch.ts';
import { WasmKernel } from '../wasm-kernel.ts';
import { NUDGE, type Bins } from './bins.ts';
import type { DistinctSketch } from './distinct-sketch.ts';

/** Every argument is an address or a count. */
type Exports = Record<
  'surveyNumbers' | 'surveyEntries' | 'countBins',
  (...args: number[]) => number
>;

let instance: WasmKernel<Exports> | undefined;

function emptyKernel(): WasmKernel<Exports> {
  instance ??= new WasmKernel('profile');
  instance.clear();
  return instance;
}

/** Runs a survey of `count` values, and adds the hashes that it lists to `distinct`. */
function survey(
  count: number,
  distinct: DistinctSketch,
  run: (findings: number, hashes: number) => number,
) {
  const kernel = instance!;
  const [findings, hashes] = [kernel.allocate(3 * 8), kernel.allocate(count * 8)];
  const listed = run(findings, hashes);
  const { buffer } = kernel.bytes;
  distinct.merge({ level: 0, hashes: new Int32Array(buffer, hashes, listed * 2) });
  const found = new Float64Array(buffer, findings, 3);
  return { min: found[0]!, max: found[1]!, oddities: found[2]! };
}

export function surveyNumbers(values: Float64Array, distinct: DistinctSketch) {
  const kernel = emptyKernel();
  const address = kernel.put(values);
  return survey(values.length, distinct, (...outputs) =>
    kernel.run.surveyNumbers(address, values.length, distinct.level, ...outputs),
  );
}

/** `min` and `max` are the codes of the least and greatest entry in use, or -1. */
export function surveyEntries(
  { bytes, offsets }: Dictionary,
  uses: Int32Array,
  distinct: DistinctSketch,
) {
  const kernel = emptyKernel();
  const inputs = [bytes, offsets, uses].map((array) => kernel.put(array));
  return survey(uses.length, distinct, (...outputs) =>
    kernel.run.surveyEntries(...inputs, uses.length, distinct.level, ...outputs),
  );
}

/** The values must lie within the bins. */
export function countInto({ exponent, first, counts }: Bins, values: Float64Array): void {
  const kernel = emptyKernel();
  const [from, into] = [kernel.put(values), kernel.put(counts)];
  kernel.run.countBins(from, values.length, 10 ** -exponent, NUDGE, first, into);
  counts.set(new Float64Array(kernel.bytes.buffer, into, counts.length));
}
