// Pairs that do not fit in memory, dealt by their keys into runs on disk, each of which may then fit.
import { hashOf } from './keys.ts';
import { BATCH_RECORDS, pairOf, type Batch, type Batches } from './records.ts';
import type { Run, Scope } from './scope.ts';

const RUN_BITS = 5;
/** Past this many dealings, what is left is a few keys that no dealing would part. */
export const DEEPEST = 3;

export class HashRuns {
  private readonly runs: Run[];

  /** `depth` is how often these pairs have been dealt before. At one depth, a key always has the same run. */
  constructor(
    scope: Scope,
    private readonly depth: number,
  ) {
    this.runs = Array.from({ length: 2 ** RUN_BITS }, () => scope.newRun());
  }

  add(input: Batches): this {
    const { runs, depth } = this;
    const waiting = runs.map((): Batch => []);
    for (const batch of input) {
      for (const pair of batch) {
        const hash = Math.imul(hashOf(pairOf(pair)[0]), 0x9e3779b1);
        const run = (hash << (depth * RUN_BITS)) >>> (32 - RUN_BITS);
        if (waiting[run]!.push(pair) === BATCH_RECORDS) runs[run]!.add(waiting[run]!.splice(0));
      }
    }
    waiting.forEach((pairs, run) => runs[run]!.add(pairs));
    return this;
  }

  read(): Batches[] {
    return this.runs.map((run) => run.read());
  }
}
