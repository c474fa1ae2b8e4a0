// A hash join. The right side's groups are held in a table, and the left side's pairs only pass by it.
// If the groups do not fit, both sides are dealt into runs, which are joined one after another.
import { fillOrSpill } from './aggregate.ts';
import { HashRuns } from './hash-runs.ts';
import { piped } from './pipe.ts';
import { batched, pairOf, type Batch, type Batches } from './records.ts';
import type { Scope } from './scope.ts';
import { appended, GROUPING, Table, type Adder } from './table.ts';

/** `anti` gives the left pairs that have no match, as they are. */
export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'anti';

const KEYS_ONLY: Adder = { create: () => 0, add: () => 0 };

class HashJoin {
  private readonly table: Table;
  private readonly unmatched: Batch;
  /** Which of the table's keys the left side has had, if the others are wanted too. */
  private met: Uint8Array | undefined;

  constructor(
    private readonly kind: JoinKind,
    private readonly scope: Scope,
  ) {
    this.table = new Table(scope);
    this.unmatched = kind === 'left' || kind === 'full' ? [null] : [];
  }

  /** Gives the left pairs. While a batch of them is out, the table has the groups of its keys. */
  *probes(lefts: Batches, rights: Batches, depth: number): Generator<Batch, void> {
    const { table, kind, scope } = this;
    const adder = kind === 'anti' ? KEYS_ONLY : depth === 0 ? GROUPING : { add: appended };
    const spilled = fillOrSpill(table, [[rights, adder]], scope, depth)?.read();
    if (spilled) {
      for (const [i, run] of new HashRuns(scope, depth).add(lefts).read().entries())
        yield* this.probes(run, spilled[i]!, depth + 1);
      return;
    }
    if (kind === 'right' || kind === 'full') this.met = new Uint8Array(table.size);
    yield* lefts;
    if (this.met) yield* batched(this.unmet(this.met));
    table.clear();
  }

  has(key: unknown): boolean {
    return this.table.keys.find(key) >= 0;
  }

  matchesOf(key: unknown): unknown {
    const number = this.table.keys.find(key);
    if (number < 0) return this.unmatched;
    if (this.met) this.met[number] = 1;
    return this.table.valueAt(number);
  }

  private *unmet(met: Uint8Array) {
    for (let i = 0; i < met.length; i++) if (!met[i]) yield [this.table.keys.keys[i], null];
  }
}

export function joined(lefts: Batches, rights: Batches, kind: JoinKind, scope: Scope): Batches {
  const join = new HashJoin(kind, scope);
  const probes = join.probes(lefts, rights, 0);
  return kind === 'anti'
    ? piped(probes, scope, 'filter', (pair) => !join.has(pairOf(pair)[0]))
    : piped(probes, scope, 'join', (key) => join.matchesOf(key));
}
