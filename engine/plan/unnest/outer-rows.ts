// The rows of the query around a correlated subquery, and each way to join the subquery to them.
import { refuse } from '../../expressions/failure.ts';
import { resolveCall } from '../../expressions/index.ts';
import { literal, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { newField, reference, referencesIn, substitute } from '../logical/columns.ts';
import type { AggregateCall, LogicalPlan, PlanField } from '../logical/logical.ts';
import {
  choice,
  distinct,
  filter,
  joinOn,
  onlyValue,
  project,
  withInput,
} from '../logical/nodes.ts';
import { copyPlan, expressionsOf, inputsOf, nodesOf } from '../logical/traversal.ts';
import type { Dependent } from './dependent.ts';
import { pullUp } from './pull-up.ts';
import { conditionsOf, parametersIn, settle, type Domain, type Pulled } from './pulled.ts';
import { forExistence, givesAtMostOneRow, givesOneRow } from './row-counts.ts';
import { groupedByKeys, withWholeAggregate } from './whole-aggregate.ts';

/** The outer rows with more columns, and the subquery's result as an expression over them. */
interface Joined {
  plan: LogicalPlan;
  value: Expression;
}

const SEVERAL_ROWS = 'A subquery used as a value gave several rows. Aggregate it, or add LIMIT 1.';

const MOST_COPIED_NODES = 10_000;

/** Copies of copies double at each step, so they are stopped before they fill the memory. */
export function boundedCopy(plan: LogicalPlan): LogicalPlan {
  if (nodesOf(plan).length <= MOST_COPIED_NODES) return copyPlan(plan);
  refuse('This query has too many steps. Split it into several jobs.');
}

const hasAll = ({ fields }: LogicalPlan, columns: ColumnId[]) =>
  columns.every((id) => fields.some((field) => field.id === id));

/** The inputs that have the same values in their own columns as the node has. */
function wholeInputs(plan: LogicalPlan): LogicalPlan[] {
  if (plan.kind === 'project') return [plan.input];
  if (plan.kind !== 'join') return [];
  if (plan.type === 'cross') return [plan.left, plan.right];
  return plan.type === 'left' || plan.type === 'mark' ? [plan.left] : [];
}

/** The least of `plan` that has every value of these columns, so that no needless join is repeated. */
function sourceOf(plan: LogicalPlan, columns: ColumnId[]): LogicalPlan {
  const source = wholeInputs(plan).find((input) => hasAll(input, columns));
  return source ? sourceOf(source, columns) : plan;
}

export class OuterRows implements Domain {
  private readonly subquery: LogicalPlan;
  private readonly args: Map<ColumnId, Expression>;
  private readonly readers = new Map<LogicalPlan, boolean>();

  /** `before` is the outer rows as they were before any other subquery was joined to them. */
  constructor(
    private readonly outer: LogicalPlan,
    { plan, parameters }: Dependent,
    args: readonly Expression[],
    private readonly before = outer,
  ) {
    this.subquery = plan;
    this.args = new Map(parameters.map((id, i) => [id, args[i]!]));
  }

  has(id: ColumnId): boolean {
    return this.args.has(id);
  }

  isReadBy(plan: LogicalPlan): boolean {
    const reads =
      this.readers.get(plan) ??
      (parametersIn(expressionsOf(plan), this).length > 0 ||
        inputsOf(plan).some((input) => this.isReadBy(input)));
    this.readers.set(plan, reads);
    return reads;
  }

  valuesOf(parameters: ColumnId[]): LogicalPlan {
    const args = parameters.map((id) => this.args.get(id)!);
    const columns = args.flatMap(referencesIn);
    const rows = hasAll(this.before, columns) ? this.before : this.outer;
    return boundedCopy(distinct(project(sourceOf(rows, columns), args)));
  }

  /** The outer rows for which the subquery has a row, or has none. */
  matching(type: 'semi' | 'anti'): LogicalPlan {
    const rows = forExistence(this.subquery);
    if (!givesOneRow(rows)) return this.join(pullUp(rows, this), type);
    return filter(this.outer, [literal(type === 'semi', 'boolean')]);
  }

  /** Each outer row with each of its rows of the subquery. */
  paired(node = this.subquery): LogicalPlan {
    const { outer, overOuter } = this;
    if (node.kind === 'values' && givesOneRow(node) && node.fields.length === 0) return outer;
    if (!this.isReadBy(node)) return joinOn(outer, node, 'inner', []);
    if (node.kind === 'explode') return withInput(node, this.paired(node.input));
    if (node.kind === 'filter') return filter(this.paired(node.input), [overOuter(node.predicate)]);
    if (node.kind === 'project') {
      const expressions = [...outer.fields.map(reference), ...node.expressions.map(overOuter)];
      const fields = [...outer.fields, ...node.fields];
      return { ...node, input: this.paired(node.input), expressions, fields };
    }
    if (node.kind === 'aggregate' && node.keys.length === 0) {
      return withWholeAggregate(outer, node, settle(pullUp(node.input, this), [], this), overOuter);
    }
    return this.join(pullUp(node, this), 'inner');
  }

  /** Likewise, and an outer row that has none once, with NULLs. */
  padded(): LogicalPlan {
    const { subquery } = this;
    return givesOneRow(subquery) ? this.paired() : this.join(pullUp(subquery, this), 'left');
  }

  withMark(): Joined {
    const rows = forExistence(this.subquery);
    if (givesOneRow(rows)) return { plan: this.outer, value: literal(true, 'boolean') };
    const mark = newField({ name: 'exists', type: 'boolean' });
    return { plan: this.join(pullUp(rows, this), 'mark', mark), value: reference(mark) };
  }

  withValue(): Joined {
    const { subquery } = this;
    if (subquery.kind === 'project' && givesOneRow(subquery)) {
      return { plan: this.paired(subquery.input), value: this.overOuter(subquery.expressions[0]!) };
    }
    const [column] = subquery.fields as [PlanField];
    if (givesAtMostOneRow(subquery)) return { plan: this.padded(), value: reference(column) };
    return this.withOnlyValue(settle(pullUp(subquery, this), [], this), column);
  }

  /** Several rows are an error, but only for an outer row that uses them. */
  private withOnlyValue(rows: Pulled, column: PlanField): Joined {
    const { type } = column;
    const calls: AggregateCall<ColumnId>[] = [
      onlyValue(column),
      { name: 'count', args: [], distinct: false, type: 'integer' },
    ];
    const [value, count] = [newField(column), newField({ name: 'rows', type: 'integer' })];
    const fields = [value, count];
    const grouped = groupedByKeys(
      { kind: 'aggregate', input: rows.plan, keys: [], calls, fields },
      rows,
    );
    const several = resolveCall('>', [reference(count), literal(1, 'integer')]);
    const error = { ...resolveCall('raise_error', [literal(SEVERAL_ROWS, 'text')]), type };
    return { plan: this.join(grouped, 'left'), value: choice(several, error, reference(value)) };
  }

  private readonly overOuter = (expression: Expression) => substitute(expression, this.args);

  private join(rows: Pulled, type: 'inner' | 'left' | 'semi' | 'anti' | 'mark', mark?: PlanField) {
    return joinOn(this.outer, rows.plan, type, conditionsOf(rows).map(this.overOuter), mark);
  }
}
