// The library's side of a task: it follows the recipe, and writes what comes out.
import type { Unit } from '../../language.ts';
import type { InputFormat, Recipe, TaskRequest, TaskStart } from '../../protocol.ts';
import { Buckets } from './buckets.ts';
import { perform, type Work } from './calls.ts';
import { CodeDialect, type SharedVariables } from './code.ts';
import { describeThrown, type Link, type Piece, type Thrown } from './link.ts';
import type { Inputs } from './operations.ts';
import { Pipe } from './pipe.ts';
import { BATCH_RECORDS, Packer, type Batch, type Batches } from './records.ts';
import type { Run, Scope } from './scope.ts';
import { Accumulator, Broadcast } from './shared-variables.ts';

function exhaust(batches: Batches): void {
  for (const iterator = batches[Symbol.iterator](); !iterator.next().done;);
}

/** One worker's part in one program. */
export class Executor implements SharedVariables {
  readonly packer: Packer;
  readonly accumulators = new Map<number, Accumulator<unknown>>();
  private readonly dialect: CodeDialect;
  private readonly broadcasts = new Map<number, Broadcast<unknown>>();
  /** The broadcasts that hold this task's own classes or accumulators, which the next task cannot use. */
  private readonly tied = new Set<number>();

  constructor(
    units: Unit[],
    readonly link: Link,
  ) {
    this.dialect = new CodeDialect(units, link, this);
    this.packer = new Packer(this.dialect);
  }

  /** Gives what went wrong, if anything did. */
  run(start: TaskStart, parts: Piece[]): Thrown | undefined {
    this.accumulators.clear();
    this.dialect.forgetClasses();
    for (const id of this.broadcasts.keys())
      if (this.tied.delete(id) || !start.broadcasts.includes(id)) this.broadcasts.delete(id);
    const task = new Task(this, start);
    try {
      task.run(parts.map((part) => this.packer.unpack<Work>(part)));
      return undefined;
    } catch (error) {
      const thrown = describeThrown(error);
      return { ...thrown, line: thrown.line ?? task.failedAt };
    }
  }

  broadcast(id: number): Broadcast<unknown> {
    const load = () => {
      const { ties } = this.dialect;
      const [value] = this.packer.unpack<Batch>(this.link.ask({ op: 'broadcast', id }).parts[0]!);
      if (this.dialect.ties > ties) this.tied.add(id);
      return value;
    };
    if (!this.broadcasts.has(id)) this.broadcasts.set(id, new Broadcast(id, load));
    return this.broadcasts.get(id)!;
  }

  accumulator(id: number, ruleOf: () => Accumulator<unknown>['rule']): Accumulator<unknown> {
    if (!this.accumulators.has(id)) {
      const rule = ruleOf();
      this.accumulators.set(id, new Accumulator(id, '', rule.zero, rule, true));
    }
    return this.accumulators.get(id)!;
  }
}

class Task {
  /** The line of the first step to fail. */
  failedAt: number | undefined;
  private readonly works = new Map<number, Work>();
  private readonly packer: Packer;
  private readonly link: Link;
  private combiner: { rowsIn: number; rowsOut: number } | undefined;
  private runs = 0;
  /** The rest of each persisted partition that has been started on. */
  private readonly begun: Batches[] = [];

  constructor(
    private readonly executor: Executor,
    private readonly start: TaskStart,
  ) {
    this.packer = executor.packer;
    this.link = executor.link;
  }

  run([last, ...works]: Work[]): void {
    const { recipe, steps, onlyKeeps } = this.start;
    steps.forEach((step, i) => this.works.set(step, works[i]!));
    // Records past those that are taken may be ones that the program's functions cannot handle.
    const [name, count] = last!.calls[0] ?? [];
    const size = name === 'take' && count < BATCH_RECORDS ? 1 : BATCH_RECORDS;
    try {
      const batches = this.open(recipe, size);
      if (onlyKeeps) exhaust(batches);
      else this.write(this.compute(last!, [batches], recipe.partition, size), last!);
      // As on Spark, a persisted partition is computed whole, and once, even for `first()`.
      for (const rest of this.begun) exhaust(rest);
    } catch (error) {
      this.failedAt ??= last!.line;
      throw error;
    }
    const changed = [...this.executor.accumulators.values()].filter(({ isChanged }) => isChanged);
    const updates = changed.map(({ id, total }) => [id, total]);
    const parts = updates.length > 0 ? [this.packer.pack(updates, 'An accumulator holds')] : [];
    this.ask({ op: 'done', combiner: this.combiner }, parts);
  }

  private ask(head: TaskRequest & { isText?: boolean }, parts?: Piece[]): Piece[] {
    return this.link.ask(head, parts).parts;
  }

  private send(head: Extract<TaskRequest, { op: 'write' | 'keep' | 'spill' }>, batch: Batch): void {
    if (batch.length > 0) this.ask(head, [this.packer.pack(batch)]);
  }

  private open(recipe: Recipe, batchRecords: number): Batches {
    const { step, partition } = recipe;
    const size = recipe.keep ? BATCH_RECORDS : batchRecords;
    const batches =
      'from' in recipe
        ? this.compute(
            this.works.get(step)!,
            recipe.from.map((from) => this.open(from, size)) as Inputs,
            partition,
            size,
          )
        : this.read({ op: 'read', input: recipe.input }, recipe.format);
    if (!recipe.keep) return batches;
    const rest = this.keeping(batches, recipe);
    // With no `return`, a reader that stops early does not end it.
    return { [Symbol.iterator]: () => (this.begun.push(rest), { next: () => rest.next() }) };
  }

  private compute(
    { calls, line }: Work,
    inputs: Inputs,
    partition: number,
    batchRecords: number,
  ): Batches {
    const scope: Scope = {
      partition,
      line,
      failAt: (at) => void (this.failedAt ??= at || undefined),
      batchRecords,
      memoryBytes: this.start.memoryBytes,
      isInterpreted: this.link.isInterpreted,
      packer: this.packer,
      newRun: () => this.newRun(),
      progress: () => this.link.progress(),
      countCombined: (rowsIn, rowsOut) => {
        this.combiner ??= { rowsIn: 0, rowsOut: 0 };
        this.combiner.rowsIn += rowsIn;
        this.combiner.rowsOut += rowsOut;
      },
    };
    const batches = perform(calls, inputs, scope);
    return batches instanceof Pipe ? batches : this.blamedOn(line, batches);
  }

  private *blamedOn(line: number | undefined, batches: Batches): Generator<Batch> {
    try {
      yield* batches;
    } catch (error) {
      this.failedAt ??= line;
      throw error;
    }
  }

  private *read(request: TaskRequest, format: InputFormat): Generator<Batch> {
    for (let parts; (parts = this.ask(request)).length > 0;) {
      const records = this.recordsOf(parts, format);
      const size = BATCH_RECORDS;
      if (records.length <= 2 * size - 1) yield records;
      else {
        for (let at = 0; at < records.length; at += size, this.link.progress())
          yield records.slice(at, at + size);
      }
    }
  }

  private recordsOf(parts: Piece[], format: InputFormat): Batch {
    if (format === 'files') return [parts];
    if (format === 'lines') return (parts[0] as string).split('\n');
    return format === 'chunks'
      ? this.packer.unpack(parts[0]!)
      : (JSON.parse(parts[0] as string) as Batch);
  }

  private *keeping(batches: Batches, { step, partition }: Recipe): Generator<Batch> {
    for (const batch of batches) {
      this.send({ op: 'keep', step, partition, rows: batch.length }, batch);
      yield batch;
    }
    this.ask({ op: 'keep', step, partition, rows: 0 });
  }

  private newRun(): Run {
    const run = this.runs++;
    return {
      add: (batch) => this.send({ op: 'spill', run }, batch),
      read: () => this.read({ op: 'unspill', run }, 'chunks'),
    };
  }

  private write(batches: Batches, { to }: Work): void {
    const write = (bucket: number, batch: Batch) =>
      this.send({ op: 'write', bucket, rows: batch.length }, batch);
    if (typeof to !== 'object') {
      for (const batch of batches) {
        if (!to || batch.length === 0) write(0, batch);
        else
          this.ask({ op: 'write', bucket: 0, rows: batch.length, isText: true }, [
            `${batch.join('\n')}\n`,
          ]);
      }
      return;
    }
    const buckets = new Buckets(to, this.start.recipe.partition, write);
    for (const batch of batches) buckets.add(batch);
    buckets.flush();
  }
}
