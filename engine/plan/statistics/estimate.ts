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
  /** Worked out when it is asked for, as few are. */
  column: (id: ColumnId) => ColumnEstimate | undefined;
}

const BYTES_PER_VALUE = 16;
/** Of a table without a sample. */
const TEXT_BYTES_PER_VALUE = 8;

const product = (factors: number[]) => factors.reduce((all, factor) => all * factor, 1);

function unknown(rows: number, bytes = BYTES_PER_VALUE): Estimate {
  const column = { distinct: rows, domain: rows, bytes, origin: { rows } };
  return { rows, column: () => column };
}

/** With another number of rows, taken at random. */
function resized({ rows: before, column }: Estimate, rows: number): Estimate {
  const lost = Math.max(0, 1 - rows / Math.max(before, 1));
  const thin = ({ distinct, domain, bytes, origin }: ColumnEstimate) => ({
    distinct: Math.max(1, distinct * (1 - lost ** (before / distinct))),
    domain,
    bytes,
    origin,
  });
  return {
    rows,
    column(id) {
      const whole = column(id);
      return whole && thin(whole);
    },
  };
}

/** An estimate whose columns go by their positions among `fields`. */
function byPosition(
  rows: number,
  fields: readonly PlanField[],
  at: (position: number) => ColumnEstimate,
): Estimate {
  return { rows, column: (id) => at(fields.findIndex((field) => field.id === id)) };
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
  /** Joins are ordered and then cut, with other nodes but the same conditions. */
  private readonly shares: Map<Expression, number>;
  private readonly known = new WeakMap<LogicalPlan, Estimate>();

  /** Without `samples`, a filter keeps every row and a grouping has a group for each. */
  constructor(
    private readonly tables: Record<string, TableSize>,
    private readonly subqueries: readonly LogicalPlan[],
    readonly samples: boolean,
    earlier?: Estimator,
  ) {
    this.shares = earlier?.shares ?? new Map<Expression, number>();
  }

  rows(plan: LogicalPlan): number {
    return this.of(plan).rows;
  }

  bytes(plan: LogicalPlan): number {
    const { rows, column } = this.of(plan);
    const width = plan.fields.reduce((sum, { id }) => sum + column(id)!.bytes, 0);
    return rows * Math.max(TEXT_BYTES_PER_VALUE, width);
  }

  column(plan: LogicalPlan, id: ColumnId): ColumnEstimate {
    return this.of(plan).column(id)!;
  }

  /** It has the plan's own columns, and no others. */
  private of(plan: LogicalPlan): Estimate {
    let estimate = this.known.get(plan);
    if (estimate) return estimate;
    const { rows, column } = this.work(plan);
    const others = unknown(rows);
    const columns = new Map<ColumnId, ColumnEstimate | undefined>();
    estimate = {
      rows,
      column(id) {
        if (!columns.has(id) && plan.fields.some((field) => field.id === id))
          columns.set(id, column(id) ?? others.column(id));
        return columns.get(id);
      },
    };
    this.known.set(plan, estimate);
    return estimate;
  }

  private work(plan: LogicalPlan): Estimate {
    const { fields } = plan;
    switch (plan.kind) {
      case 'scan':
        return this.scan(plan);
      case 'shared': {
        const read = this.subqueries[plan.subquery]!;
        return byPosition(this.rows(read), fields, (i) => this.column(read, plan.columns[i]!));
      }
      case 'values':
        return unknown(plan.rows.length);
      case 'range':
        return unknown(plan.count);
      case 'level':
        return unknown((plan.kept?.bytes ?? 0) / BYTES_PER_VALUE / Math.max(1, fields.length) + 1);
      case 'recursive':
        return unknown(this.rows(plan.anchor) + this.rows(plan.step));
      case 'union':
        return this.union(plan);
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
      return unknown(bytes / TEXT_BYTES_PER_VALUE / Math.max(1, width), TEXT_BYTES_PER_VALUE);
    const origin = { rows: sample.rows };
    return byPosition(sample.rows, plan.fields, (i) => {
      const { distinct, bytes } = sample.column(plan.columns[i]!);
      return { distinct, domain: distinct, bytes, origin };
    });
  }

  /** Where it can, it tries the condition on the table's sample, which also shows how terms go together. Only quick terms: this thread also answers requests. */
  private share(input: LogicalPlan, condition: Expression): number {
    if (!this.samples) return 1;
    const sample = this.sampleOf(input);
    const terms = termsOf('and', condition);
    const tried = sample ? terms.filter(isQuick) : [];
    const guesses = terms
      .filter((term) => !tried.includes(term))
      .map((term) => guessShare(term, (id) => this.of(input).column(id)?.distinct));
    if (tried.length === 0) return product(guesses);
    if (!this.shares.has(condition)) {
      const lowered = lowerExpression(joinTerms('and', tried), positionsIn(input.fields));
      this.shares.set(condition, sample!.share(lowered, (input as PlanOf<'scan'>).columns));
    }
    return product(guesses) * this.shares.get(condition)!;
  }

  /** A value that is computed has no more variety than the columns that it is computed from. */
  private project({ input, expressions, fields }: PlanOf<'project'>): Estimate {
    const { rows, column } = this.of(input);
    return byPosition(rows, fields, (i) => {
      const read = [...new Set(referencesIn(expressions[i]!))].flatMap((id) => column(id) ?? []);
      if (read.length === 1) return read[0]!;
      const distinct = Math.min(
        rows,
        combinations(read, (some) => some.distinct),
      );
      return { distinct, domain: distinct, bytes: BYTES_PER_VALUE, origin: { rows } };
    });
  }

  private union({ inputs, fields }: PlanOf<'union'>): Estimate {
    const rows = inputs.reduce((sum, input) => sum + this.rows(input), 0);
    const origin = { rows };
    return byPosition(rows, fields, (i) => {
      const parts = inputs.map((input) => this.column(input, input.fields[i]!.id));
      const most = (key: 'domain' | 'bytes') => Math.max(...parts.map((part) => part[key]));
      const all = parts.reduce((sum, { distinct }) => sum + distinct, 0);
      // The branches mostly draw from the same values, unless each has a constant of its own.
      const domain = Math.max(most('domain'), inputs.length);
      return { distinct: Math.min(all, domain), domain, bytes: most('bytes'), origin };
    });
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
    return byPosition(rows, fields, (i) => ({ ...(grouped[i] ?? called), origin }));
  }

  private join({ left, right, leftKeys, rightKeys, type, condition }: PlanOf<'join'>): Estimate {
    const [a, b] = [this.of(left), this.of(right)];
    const [aKeys, bKeys] = [
      leftKeys.map((id) => a.column(id)!),
      rightKeys.map((id) => b.column(id)!),
    ];
    const domainOf = (keys: ColumnEstimate[]) => combinations(keys, (column) => column.domain);
    // Several columns of one table are most often its key, and then the other side's are among them.
    const isCompound =
      aKeys.length > 1 &&
      [aKeys, bKeys].every((keys) => keys.every(({ origin }) => origin === keys[0]!.origin));
    const domains = [domainOf(aKeys), domainOf(bKeys)];
    const present = [aKeys, bKeys].map((keys) => combinations(keys, (column) => column.distinct));
    const [fewer, more] = [Math.min(...domains), Math.max(...domains)];
    // A calendar has days that no sale has. A filter on it may keep days at random, or just those with sales.
    const domain = isCompound ? fewer : Math.sqrt(more * Math.max(fewer, ...present));
    const share =
      condition && this.samples
        ? guessShare(condition, (id) => (a.column(id) ?? b.column(id))?.distinct)
        : 1;
    const pairs = ((a.rows * b.rows) / domain) * share;
    if (type === 'semi') return resized(a, a.rows * Math.min(1, (present[1]! / domain) * share));
    if (type === 'anti' || type === 'mark') return a;
    const rows = Math.max(
      1,
      pairs,
      type === 'left' || type === 'full' ? a.rows : 0,
      type === 'right' || type === 'full' ? b.rows : 0,
    );
    const [first, second] = [resized(a, rows), resized(b, rows)];
    return { rows, column: (id) => first.column(id) ?? second.column(id) };
  }
}
