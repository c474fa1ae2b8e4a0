import type { LogicalPlan } from '../logical/logical.ts';
import type { Estimator } from '../statistics/estimate.ts';
import type { TableSize } from '../statistics/table-facts.ts';
import type { KeyFilter } from './key-filters.ts';
import { givesSameRows, startFragment, type Fragment } from './fragment.ts';
import { nameStage, outputPhrase } from './stage-phrases.ts';
import type { Exchange, HashOutput, Stage, StageOutput } from './stage.ts';

export interface CutOptions {
  tables: Record<string, TableSize>;
  reducers?: number;
  combine: boolean;
  sequential: boolean;
  /** By key, a fragment that reads what the session's earlier jobs persisted. */
  persisted: ReadonlyMap<number, Fragment>;
  /** The most bytes to broadcast, where the memory budget says. */
  broadcastBytes?: number;
  /** The id of the first stage. */
  firstId: number;
}

/** A bucket of about this much input keeps a reducer's hash table near the processor's cache. */
const BYTES_PER_BUCKET = 8 * 2 ** 20;
/** Smaller ones keep it inside the cache, which pays for as long as they are few. */
const FINE = { bytes: 2 ** 20, buckets: 16 };
const SMALL_INPUT_BYTES = 2 ** 19;
const ROWS_PER_BUCKET = 32_768;
const LEAST_BUCKETS = 4;
const MOST_BUCKETS = 512;

/** Collects stages as fragments are closed, each after the stages that it reads. */
export class StageCutter {
  readonly stages: Stage[] = [];
  /** The stages that give a subquery's rows to expressions, once one has needed them. */
  readonly gathered: Stage['subqueries'] = new Map();
  /** For each subquery that plans have read, a fragment that reads its kept rows. */
  readonly kept = new Map<number, Fragment>();

  /** By key, the stages that give the first level of a recursion that has yet to run. */
  readonly levels = new Map<number, Exchange>();

  /** What these stages persist, as `options.persisted` has it. */
  readonly persisted = new Map<number, Fragment>();

  /** What the joins so far ask of the scans that have yet to be cut. */
  keyFilters: KeyFilter[] = [];

  private readonly broadcasts: { fragment: Fragment; stage: number }[] = [];

  constructor(
    readonly subqueries: readonly LogicalPlan[],
    readonly options: CutOptions,
    readonly estimates: Estimator,
  ) {}

  takeKeyFilters(wanted: (filter: KeyFilter) => boolean): KeyFilter[] {
    const taken = this.keyFilters.filter(wanted);
    this.keyFilters = this.keyFilters.filter((filter) => !taken.includes(filter));
    return taken;
  }

  /** For shuffling what the plan gives. */
  bucketsFor(plan: LogicalPlan): number {
    if (this.options.sequential) return 1;
    if (this.options.reducers) return this.options.reducers;
    const bytes = this.estimates.bytes(plan);
    if (bytes < SMALL_INPUT_BYTES) return 1;
    const wanted =
      2 **
      Math.ceil(
        Math.log2(Math.max(bytes / BYTES_PER_BUCKET, Math.min(bytes / FINE.bytes, FINE.buckets))),
      );
    return Math.min(MOST_BUCKETS, Math.max(LEAST_BUCKETS, wanted));
  }

  /** For combined rows, of which a reducer takes each bucket by itself: few rows get few, however wide they are. */
  bucketsForKeys(plan: LogicalPlan): number {
    const wanted = 2 ** Math.ceil(Math.log2(this.estimates.rows(plan) / ROWS_PER_BUCKET));
    return Math.min(this.bucketsFor(plan), Math.max(LEAST_BUCKETS, wanted));
  }

  close(fragments: Fragment[], output: StageOutput, name?: string): Exchange {
    return fragments.map(
      ({ source, steps, sides, subqueries, fields, limit, operators, estimatedRows }) => {
        const stage: Stage = {
          id: this.options.firstId + this.stages.length,
          name: name ?? nameStage(source, steps),
          source,
          steps,
          sides,
          subqueries: new Map(subqueries.map((index) => [index, this.gathered.get(index)!])),
          output,
          fields,
          limit,
          estimatedRows,
          operators: [...operators, outputPhrase(output, fields)],
        };
        this.stages.push(stage);
        return stage.id;
      },
    );
  }

  /** Gathers rows for other stages' tasks to read whole. What an earlier stage gathers is not computed again. */
  broadcast(fragments: Fragment[]): Exchange {
    return fragments.map((fragment) => {
      const earlier = this.broadcasts.find((known) => givesSameRows(known.fragment, fragment));
      if (earlier) return earlier.stage;
      const [stage] = this.close([fragment], { kind: 'gather' }) as [number];
      this.broadcasts.push({ fragment, stage });
      return stage;
    });
  }

  /** Closes fragments, and gives one that can read each task's rows any number of times. */
  keep(fragments: Fragment[], name?: string, output: StageOutput = { kind: 'keep' }): Fragment {
    const { fields, spread } = fragments[0]!;
    const from = this.close(fragments, output, name);
    return startFragment({ kind: 'exchange', from }, fields, from.length === 1 ? spread : 'any');
  }

  /** Brings all rows into one task. */
  gather(fragments: Fragment[]): Fragment {
    const first = fragments[0]!;
    if (fragments.length === 1 && first.spread === 'single') return first;
    const from = this.close(fragments, { kind: 'gather' });
    return startFragment({ kind: 'exchange', from }, first.fields, 'single');
  }

  /** Brings rows with equal keys into one task. */
  shuffle(
    fragments: Fragment[],
    keys: number[],
    buckets: number,
    how: Pick<HashOutput, 'mayStayWhole' | 'countsKeys'> = {},
  ): Fragment {
    if (keys.length === 0 || this.options.sequential) return this.gather(fragments);
    const from = this.close(fragments, { kind: 'hash', keys, buckets, ...how });
    const spread = buckets === 1 ? 'single' : keys;
    return startFragment({ kind: 'exchange', from }, fragments[0]!.fields, spread);
  }
}
