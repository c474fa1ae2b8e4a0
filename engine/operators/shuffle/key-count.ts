// How many different keys a shuffle has, within about a tenth (HyperLogLog). The tasks' sketches merge to
// the same estimate however the rows were divided among them.
import { withScratch } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';

const REGISTERS = 128;

export const emptySketch = () => new Uint8Array(REGISTERS);

export function addToSketch(sketch: Uint8Array, hashes: Int32Array): void {
  withScratch((scratch) => {
    const registers = scratch.join([sketch]);
    operatorKernels().sketchHashes(hashes, hashes.length, REGISTERS - 1, registers);
    sketch.set(registers);
  });
}

/** Below a few hundred keys it is too high. */
export function estimateKeys(sketches: readonly Uint8Array[]): number {
  let inverses = 0;
  for (let i = 0; i < REGISTERS; i++) {
    let most = 0;
    for (const sketch of sketches) most = Math.max(most, sketch[i]!);
    inverses += 2 ** -most;
  }
  return (0.715 * REGISTERS ** 2) / inverses;
}
