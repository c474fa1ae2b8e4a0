// Runs a plan's calls of the library's own functions, lowest first. The rows that reach a call are
// stored, the library makes a table of results from their arguments alone, and the two are joined row
// by row. So such a function is an ordinary job of the library's, with its broadcasts and accumulators.
// Rows that a program divides into partitions are stored on the way too.
import { rmSync } from 'node:fs';
import type { Batch } from '../../../../columns/batch.ts';
import { sliceBatch } from '../../../../columns/select.ts';
import { foreignArguments, foreignName } from '../../../../expressions/foreign.ts';
import { literal } from '../../../../expressions/tree.ts';
import { BlockFile } from '../../../../formats/stored/block-file.ts';
import {
  saveTable,
  storedBatches,
  type StoredTable,
} from '../../../../formats/stored/stored-table.ts';
import { sqlTypeName } from '../../../../model/sql-type.ts';
import { newField, reference } from '../../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField, PlanOf, Query } from '../../../../plan/logical/logical.ts';
import { keepFields, project } from '../../../../plan/logical/nodes.ts';
import { inputsOf, mapInputs, nodesOf } from '../../../../plan/logical/traversal.ts';
import { innermostCalls, overOneInput, readingResults } from './own-calls.ts';
import { divided, divisionPlan } from './partitions.ts';
import type { FunctionsWanted } from './protocol.ts';
import { addedTable, type Surroundings } from './read.ts';

export type Asking<T> = AsyncGenerator<FunctionsWanted, T, void>;

export type Store = (query: Query, name: string) => Promise<StoredTable>;

const needsDriver = (plan: LogicalPlan) =>
  nodesOf(plan).some((node) => node.kind === 'repartition' || innermostCalls(node).length);

export const discard = ({ folder }: StoredTable) =>
  rmSync(folder, { recursive: true, force: true });

/** For each part of `rows`: its first `width` columns, then those of `results`, which has as many rows. */
function sideBySide(rows: StoredTable, width: number, results: StoredTable): Iterable<Batch>[] {
  const pieces = storedBatches(results);
  let right: Batch = { length: 0, columns: [] };
  return rows.parts.map(function* (_, part) {
    for (let left of storedBatches(rows, part)) {
      while (left.length > 0) {
        while (right.length === 0) right = pieces.next().value as Batch;
        const length = Math.min(left.length, right.length);
        const [a, b] = [left, right].map((batch) => sliceBatch(batch, 0, length).columns);
        yield { length, columns: [...a!.slice(0, width), ...b!] };
        [left, right] = [
          sliceBatch(left, length, left.length),
          sliceBatch(right, length, right.length),
        ];
      }
    }
  });
}

/** For one action. */
export class LibraryCalls {
  /** What only this action reads. */
  readonly tables: StoredTable[] = [];
  private readonly subqueries: LogicalPlan[] = [];

  constructor(
    private readonly around: Surroundings,
    private readonly store: Store,
    /** The cached frames that had calls, by their keys. */
    private readonly cached: Map<number, StoredTable>,
    private readonly isSmall: boolean,
  ) {}

  /** Takes an optimised query. */
  async *resolve({ root, subqueries }: Query): Asking<Query> {
    for (const plan of subqueries) this.subqueries.push(yield* this.without(plan));
    return { root: yield* this.without(root), subqueries: this.subqueries };
  }

  private async *without(plan: LogicalPlan): Asking<LogicalPlan> {
    if (!needsDriver(plan)) return plan;
    if (plan.kind === 'persist') {
      if (!this.cached.has(plan.key))
        this.cached.set(plan.key, await this.stored(yield* this.without(plan.input), 'cache'));
      const input = this.reading(this.cached.get(plan.key)!, 'the rows to cache', plan.fields);
      return { ...plan, input };
    }
    if (plan.kind === 'repartition') return this.divide(plan, yield* this.without(plan.input));
    const inputs: LogicalPlan[] = [];
    for (const input of inputsOf(plan)) inputs.push(yield* this.without(input));
    const written = mapInputs(plan, () => inputs.shift()!);
    const calls = innermostCalls(written);
    if (calls.length === 0) return written;

    const { session } = this.around;
    const node = overOneInput(written);
    const { fields } = node.input;
    // A call without arguments still needs a column, to count its rows by.
    const given = calls.flatMap(foreignArguments);
    const args = given.length > 0 ? given : [literal(true, 'boolean')];
    const input = project(node.input, [...fields.map(reference), ...args]);
    const rows = await this.stored(input, 'udf');
    const named = input.fields
      .slice(fields.length)
      .map((field, i) => ({ ...field, name: `a${i}` }));
    const root = keepFields(this.reading(rows, 'the arguments', input.fields, false), named);
    const [view, table] = ['udf arguments', 'udf results'];
    session.setView(view, () => ({ root, subqueries: [] }));
    let next = 0;
    yield {
      view,
      table,
      types: args.map(({ type }) => sqlTypeName(type)),
      calls: calls.map((call) => {
        return { key: foreignName(call), args: foreignArguments(call).map(() => next++) };
      }),
    };

    const results = calls.map(({ type }) => newField({ name: 'udf', type }));
    const all = [...fields, ...results];
    const made = (session.tables[table] as { table: StoredTable }).table;
    const joined = this.written(sideBySide(rows, fields.length, made), all);
    [rows, made].forEach(discard);
    const rest = readingResults(
      node,
      calls,
      this.reading(joined, 'the results of a udf', all),
      results,
    );
    return yield* this.without(rest);
  }

  private stored(root: LogicalPlan, name: string): Promise<StoredTable> {
    return this.store({ root, subqueries: this.subqueries }, name);
  }

  private async divide({ division, keys, fields }: PlanOf<'repartition'>, input: LogicalPlan) {
    const key = input.fields.find(({ id }) => id === keys[0]);
    const plan = divisionPlan(input, division!, key, this.isSmall);
    const table = await this.stored(plan, division!.way === 'merge' ? 'coalesce' : 'repartition');
    this.tables.push(table);
    const rows = this.reading(divided(table, division!), 'the partitions', plan.fields);
    return keepFields(rows, fields);
  }

  private reading(
    table: StoredTable,
    name: string,
    fields: PlanField[],
    keepsParts = true,
  ): LogicalPlan {
    const rows = addedTable(this.around.session, name, { kind: 'stored', table, keepsParts });
    return { ...rows, fields };
  }

  private written(parts: Iterable<Batch>[], fields: PlanField[]): StoredTable {
    const folder = this.around.newFolder();
    const file = new BlockFile(folder, 'rows.columns');
    try {
      const blocks = parts.map((batches) => Array.from(batches, (batch) => file.append(batch)));
      const table = saveTable(folder, fields, blocks);
      this.tables.push(table);
      return table;
    } finally {
      file.close();
    }
  }
}
