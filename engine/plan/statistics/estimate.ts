// Guesses how many rows and bytes each node of a plan gives. The guesses follow from the tables alone,
// so the choices made from them are the same for any number of workers.
import { isQuick } from '../../expressions/quick.ts';
import { joinTerms, termsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { lowerExpression, positionsIn, referencesIn } from '../logical/columns.ts';
import type { LogicalPlan, PlanField, PlanOf } from '../logical/logical.ts';
import { guessShare } from './selectivity.ts';
import type { SampledTable, TableSize } from './table-facts.ts';

interface ColumnEstimate {
  /** How many values it has here, and how many it had before any row was dropped. */
  distinct: number;
  domain: number;
  bytes: number;
  /** The rows that it was read or grouped in. Columns of one origin have no more combinations than those. */
  origin: { rows: number };
}

interface Estimate {
  rows: number;
  columns: ReadonlyMap<ColumnId, ColumnEstimate>;
}

const BYTES_PER_VALUE = 16;
/** Of a table without a sample. */
const TEXT_BYTES_PER_VALUE = 8;

const product = (factors: number[]) => factors.reduce((all, factor) => all * factor, 1);

function unknown(rows: number, fields: readonly PlanField[], bytes = BYTES_PER_VALUE): Estimate {
  const column = { distinct: rows, domain: rows, bytes, origin: { rows } };
  return { rows, columns: new Map(fields.map(({ id }) => [id, column])) };
}

/** With another number of rows, taken at random. */
function resized({ rows: before, columns }: Estimate, rows: number): Estimate {
  const lost = Math.max(0, 1 - rows / Math.max(before, 1));
  const thin = (column: ColumnEstimate) => ({
    ...column,
    distinct: Math.max(1, column.distinct * (1 - lost ** (before / column.distinct))),
  });
  return { rows, columns: new Map(Array.from(columns, ([id, column]) => [id, thin(column)])) };
}

/** How many combinations of values some columns have. */
function combinations(
  columns: ColumnEstimate[],
  count: (column: ColumnEstimate) => number,
): number {
  const origins = [...new Set(columns.map(({ origin }) => origin))];
  return product(
    origins.map((origin) =>
      Math.max(
        1,
        Math.min(origin.rows, product(columns.filter((c) => c.origin === origin).map(count))),
      ),
    ),
  );
}

export class Estimator {
  private readonly known = new WeakMap<LogicalPlan, Estimate>();

  /** Without `samples`, a filter keeps every row and a grouping has a group for each. */
  constructor(
    private readonly tables: Record<string, TableSize>,
    private readonly subqueries: readonly LogicalPlan[],
    readonly samples: boolean,
  ) {}

  rows(plan: LogicalPlan): number {
    return this.of(plan).rows;
  }

  bytes(plan: LogicalPlan): number {
    const { rows, columns } = this.of(plan);
    return (
      rows *
      Math.max(
        TEXT_BYTES_PER_VALUE,
        plan.fields.reduce((sum, { id }) => sum + columns.get(id)!.bytes, 0),
      )
    );
  }

  column(plan: LogicalPlan, id: ColumnId): ColumnEstimate {
    return this.of(plan).columns.get(id)!;
  }

  private of(plan: LogicalPlan): Estimate {
    if (!this.known.has(plan)) {
      const { rows, columns } = this.work(plan);
      const others = unknown(rows, plan.fields).columns;
      this.known.set(plan, {
        rows,
        columns: new Map(plan.fields.map(({ id }) => [id, columns.get(id) ?? others.get(id)!])),
      });
    }
    return this.known.get(plan)!;
  }

  private work(plan: LogicalPlan): Estimate {
    const { fields } = plan;
    switch (plan.kind) {
      case 'scan':
        return this.scan(plan);
      case 'shared': {
        const { rows, columns } = this.of(this.subqueries[plan.subquery]!);
        return {
          rows,
          columns: new Map(fields.map(({ id }, i) => [id, columns.get(plan.columns[i]!)!])),
        };
      }
      case 'values':
        return unknown(plan.rows.length, fields);
      case 'range':
        return unknown(plan.count, fields);
      case 'level':
        return unknown(
          (plan.kept?.bytes ?? 0) / BYTES_PER_VALUE / Math.max(1, fields.length) + 1,
          fields,
        );
      case 'recursive':
        return unknown(this.rows(plan.anchor) + this.rows(plan.step), fields);
      case 'union':
        return unknown(
          plan.inputs.reduce((sum, input) => sum + this.rows(input), 0),
          fields,
        );
      case 'filter':
        return resized(
          this.of(plan.input),
          this.rows(plan.input) * this.share(plan.input, plan.predicate),
        );
      case 'project':
        return this.project(plan);
      case 'aggregate':
        return this.aggregate(plan);
      case 'limit':
        return resized(
          this.of(plan.input),
          Math.min(this.rows(plan.input), plan.count ?? Infinity),
        );
      case 'join':
        return this.join(plan);
      case 'map-partitions':
        return unknown(
          this.rows(plan.input),
          fields,
          this.bytes(plan.input) / Math.max(1, this.rows(plan.input) * fields.length),
        );
      default:
        return this.of(plan.input);
    }
  }

  private sampleOf(plan: LogicalPlan): SampledTable | undefined {
    return this.samples && plan.kind === 'scan'
      ? this.tables[plan.table]!.sample?.(plan.columns)
      : undefined;
  }

  private scan(plan: PlanOf<'scan'>): Estimate {
    const sample = this.sampleOf(plan);
    const { bytes, columns: width } = this.tables[plan.table]!;
    if (!sample)
      return unknown(
        bytes / TEXT_BYTES_PER_VALUE / Math.max(1, width),
        plan.fields,
        TEXT_BYTES_PER_VALUE,
      );
    const origin = { rows: sample.rows };
    const columns = plan.columns.map((index, i) => {
      const facts = sample.column(index);
      return [plan.fields[i]!.id, { ...facts, domain: facts.distinct, origin }] as const;
    });
    return { rows: sample.rows, columns: new Map(columns) };
  }

  /** Where it can, it tries the condition on the table's sample, which also shows how terms go together. Only quick terms: this thread also answers requests. */
  private share(input: LogicalPlan, condition: Expression): number {
    if (!this.samples) return 1;
    const sample = this.sampleOf(input);
    const terms = termsOf('and', condition);
    const tried = sample ? terms.filter(isQuick) : [];
    const guesses = terms
      .filter((term) => !tried.includes(term))
      .map((term) => guessShare(term, (id) => this.of(input).columns.get(id)?.distinct));
    if (tried.length === 0) return product(guesses);
    const lowered = lowerExpression(joinTerms('and', tried), positionsIn(input.fields));
    return product(guesses) * sample!.share(lowered, (input as PlanOf<'scan'>).columns);
  }

  /** A value that is computed has no more variety than the columns that it is computed from. */
  private project({ input, expressions, fields }: PlanOf<'project'>): Estimate {
    const { rows, columns } = this.of(input);
    const made = expressions.map((expression, i) => {
      const read = [...new Set(referencesIn(expression))].flatMap((id) => columns.get(id) ?? []);
      const distinct = Math.min(
        rows,
        combinations(read, (column) => column.distinct),
      );
      const column =
        read.length === 1
          ? read[0]!
          : { distinct, domain: distinct, bytes: BYTES_PER_VALUE, origin: { rows } };
      return [fields[i]!.id, column] as const;
    });
    return { rows, columns: new Map(made) };
  }

  private aggregate({ input, keys, fields }: PlanOf<'aggregate'>): Estimate {
    const grouped = keys.map((id) => this.column(input, id));
    const rows =
      keys.length === 0
        ? 1
        : Math.min(
            this.rows(input),
            combinations(grouped, (column) => column.distinct),
          );
    const origin = { rows: combinations(grouped, (column) => column.domain) };
    // The keys decide the calls' values, which so add no combinations.
    const called = { distinct: rows, domain: rows, bytes: BYTES_PER_VALUE };
    const columns = fields.map(({ id }, i) => [id, { ...(grouped[i] ?? called), origin }] as const);
    return { rows, columns: new Map(columns) };
  }

  private join({ left, right, leftKeys, rightKeys, type, condition }: PlanOf<'join'>): Estimate {
    const [a, b] = [this.of(left), this.of(right)];
    const [aKeys, bKeys] = [
      leftKeys.map((id) => a.columns.get(id)!),
      rightKeys.map((id) => b.columns.get(id)!),
    ];
    const domainOf = (keys: ColumnEstimate[]) => combinations(keys, (column) => column.domain);
    // Several columns of one table are most often its key, and then the other side's are among them.
    const isCompound =
      aKeys.length > 1 &&
      [aKeys, bKeys].every((keys) => keys.every(({ origin }) => origin === keys[0]!.origin));
    const domain = (isCompound ? Math.min : Math.max)(domainOf(aKeys), domainOf(bKeys));
    const both = { rows: a.rows * b.rows, columns: new Map([...a.columns, ...b.columns]) };
    const share =
      condition && this.samples ? guessShare(condition, (id) => both.columns.get(id)?.distinct) : 1;
    const pairs = (both.rows / domain) * share;
    if (type === 'semi')
      return resized(
        a,
        a.rows * Math.min(1, (combinations(bKeys, (column) => column.distinct) / domain) * share),
      );
    if (type === 'anti' || type === 'mark') return a;
    const rows = Math.max(
      1,
      pairs,
      type === 'left' || type === 'full' ? a.rows : 0,
      type === 'right' || type === 'full' ? b.rows : 0,
    );
    return { rows, columns: new Map([...resized(a, rows).columns, ...resized(b, rows).columns]) };
  }
}
