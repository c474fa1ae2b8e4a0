import type { Cell } from '../../../../model/data-type.ts';
import { DRIVER_ONLY } from './code.ts';
import type { Driver } from './driver.ts';
import { callerLine, INSPECT, ProgramError, shown } from './link.ts';
import { callback, whole, type Origin } from './rdd-core.ts';
import { rddOf } from './rdd-transformations.ts';
import { RDD } from './rdd.ts';
import type { Batch } from './records.ts';
import { Accumulator, Broadcast, type Add } from './shared-variables.ts';

/** A row of a table, with its values as JSON results spell them. */
export type Row = Record<string, Cell>;

/** What `main` is given: the way to make RDDs and shared variables. */
export class SparkContext {
  /** The machine's cores, whatever the run's workers are. */
  readonly defaultParallelism: number;
  /** The job's parameters. */
  readonly params: Record<string, unknown>;
  /** @internal */
  readonly [DRIVER_ONLY] = 'the SparkContext';

  /** @internal */
  constructor(private readonly driver: Driver) {
    this.defaultParallelism = driver.start.defaultParallelism;
    this.params = driver.start.params;
  }

  /** The lines of a file, a folder, a pattern such as `logs/*.gz`, or several with commas between. */
  textFile(path: string, minPartitions?: number): RDD<string> {
    return this.files('textFile', 'lines', path, minPartitions);
  }

  /** A pair for each file: its name and its text. */
  wholeTextFiles(path: string, minPartitions?: number): RDD<[string, string]> {
    return this.files('wholeTextFiles', 'files', path, minPartitions);
  }

  /** Cuts records that the driver has into partitions. */
  parallelize<T>(records: Iterable<T>, numSlices = this.defaultParallelism): RDD<T> {
    const all = [...records];
    return this.data(
      'parallelize',
      slicesOf(all.length, numSlices).map((ends) => all.slice(...ends)),
    );
  }

  /** With one number, counts from 0 up to it. */
  range(start: number, end?: number, step = 1, numSlices = this.defaultParallelism): RDD<number> {
    const [from, to] = end === undefined ? [0, start] : [start, end];
    const count = Math.max(0, Math.ceil((to - from) / step));
    if (!Number.isSafeInteger(count) || step === 0)
      throw new ProgramError('A range needs finite ends, and a step that is not 0.');
    const ends = slicesOf(count, numSlices);
    const slices = ends.map(([a, b]) => [[from + a * step, step, b - a]]);
    const rows = ends.map(([a, b]) => b - a);
    return this.data(undefined, slices, rows).narrow('range', [['range']]);
  }

  /** An RDD with no partitions. */
  emptyRDD<T = never>(): RDD<T> {
    return this.data('emptyRDD', []);
  }

  union<T>(...rdds: (RDD<T> | RDD<T>[])[]): RDD<T> {
    const [first, ...others] = rdds.flat().map(rddOf);
    return first?.union(...others) ?? this.emptyRDD();
  }

  /** The rows of a dataset, a view, or the files at a path. */
  table<T = Row>(name: string): RDD<T> {
    return this.query('table', () => {
      const known = this.driver.ask({ op: 'find-table', name: String(name) }).value as string;
      return `SELECT * FROM \`${known.replaceAll('`', '``')}\``;
    });
  }

  /** The rows of a query over the run's datasets and the program's views. */
  sql<T = Row>(text: string): RDD<T> {
    const name = `query ${this.driver.newId()}`;
    // As a view it is checked now, and means the tables that there are now.
    this.driver.ask({ op: 'view', name, sql: String(text) });
    return this.query('sql', () => `SELECT * FROM \`${name}\``);
  }

  /** Sends tasks a copy of the value as it is now. */
  broadcast<T>(value: T): Broadcast<T> {
    const { driver } = this;
    const id = driver.newId();
    driver.ask({ op: 'broadcast', id }, [driver.packer.pack([value], 'The broadcast is or holds')]);
    const broadcast = new Broadcast(
      id,
      () => value,
      () => driver.ask({ op: 'broadcast', id }),
    );
    driver.broadcasts.set(id, broadcast);
    return broadcast;
  }

  /** A total that tasks add to, and that the driver reads. */
  accumulator(initial?: number, name?: string): Accumulator<number>;
  /** Each task starts from a copy of `zero`, so adding that must change nothing. */
  accumulator<T>(zero: T, add: Add<T>, name?: string): Accumulator<T>;
  accumulator(initial: unknown = 0, second?: unknown, name?: string): unknown {
    if (typeof second === 'function') {
      const zero = this.driver.packer.copier(initial)();
      return this.newAccumulator(name, initial, { zero, add: callback(second) });
    }
    if (typeof initial === 'number')
      return this.newAccumulator(second as string, initial, { zero: 0, add: 'number' });
    throw new ProgramError(`An accumulator of ${shown(initial)} needs a function that adds two.`);
  }

  longAccumulator(name?: string): Accumulator<number> {
    return this.accumulator(0, name);
  }

  doubleAccumulator(name?: string): Accumulator<number> {
    return this.accumulator(0, name);
  }

  /** A list that tasks add to, and that the driver reads. */
  collectionAccumulator<T>(name?: string): Accumulator<T[], T> {
    return this.newAccumulator(name, [], { zero: [], add: 'list' }) as Accumulator<T[], T>;
  }

  /** These three have nothing to do here, and exist for programs that were written for Spark. */
  setLogLevel(level?: string): void;
  setLogLevel(): void {}
  setCheckpointDir(path?: string): void;
  setCheckpointDir(): void {}
  stop(): void {}

  /** @internal */
  [INSPECT](): string {
    return 'SparkContext';
  }

  private newAccumulator(
    name: string | undefined,
    total: unknown,
    rule: Accumulator<unknown>['rule'],
  ) {
    const id = this.driver.newId();
    const accumulator = new Accumulator(
      id,
      name ?? `accumulator at line ${callerLine()}`,
      total,
      rule,
    );
    accumulator.isChanged = true;
    accumulator.newZero = this.driver.packer.copier(rule.zero);
    this.driver.accumulators.set(id, accumulator);
    return accumulator;
  }

  private source<T>(origin: Omit<Origin, 'parents'>): RDD<T> {
    return new RDD(this.driver, { ...origin, parents: [] });
  }

  private files<T>(
    name: string,
    as: 'lines' | 'files',
    path: string,
    leastPartitions?: number,
  ): RDD<T> {
    if (typeof path !== 'string')
      throw new ProgramError(
        `${name} takes a path, and was given ${shown(path)}. Is an argument missing?`,
      );
    return this.source({ name, define: () => [{ kind: 'files', path, as, leastPartitions }, []] });
  }

  private data<T>(
    name: string | undefined,
    slices: Batch[],
    rows = slices.map(({ length }) => length),
  ): RDD<T> {
    const pieces = () => slices.map((slice) => this.driver.packer.pack(slice));
    return this.source({
      name,
      partitions: () => slices.length,
      define: () => [{ kind: 'data', rows }, pieces()],
    });
  }

  private query<T>(name: string, sql: () => string): RDD<T> {
    return this.source({ name, define: () => [{ kind: 'query', sql: sql(), as: 'objects' }, []] });
  }
}

function slicesOf(count: number, slices: number): [start: number, end: number][] {
  const length = whole(slices, 1, 'The number of partitions');
  const edge = (i: number) => Math.floor((i * count) / length);
  return Array.from({ length }, (_, i) => [edge(i), edge(i + 1)]);
}
