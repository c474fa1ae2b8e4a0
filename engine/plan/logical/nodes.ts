// Builds plan nodes, with their fields.
import {
  joinTerms,
  sameExpression,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { fieldsIn, idsOf, newColumnId, newField, reference, type ColumnMap } from './columns.ts';
import type { JoinSpec, LogicalPlan, PlanField, PlanOf } from './logical.ts';
import { describeExpression } from './print.ts';

export function scan(table: string, schema: readonly SqlField[]): LogicalPlan {
  return { kind: 'scan', table, columns: [...schema.keys()], fields: schema.map(newField) };
}

/** Reads all of `plan`, which is the query's subquery number `subquery`. */
export function shared(name: string, subquery: number, { fields }: LogicalPlan): LogicalPlan {
  return { kind: 'shared', name, subquery, columns: idsOf(fields), fields: fields.map(newField) };
}

export function filter(input: LogicalPlan, terms: readonly Expression[]): LogicalPlan {
  if (terms.length === 0) return input;
  return { kind: 'filter', input, predicate: joinTerms('and', terms), fields: input.fields };
}

const LONGEST_DERIVED_NAME = 80;

/** Names a computed column after its expression. */
function derivedName(expression: Expression, input: ColumnMap<PlanField>): string {
  if (expression.kind === 'reference') return input(expression.id).name;
  const text = describeExpression(expression, input);
  return text.length > LONGEST_DERIVED_NAME ? `${text.slice(0, LONGEST_DERIVED_NAME)}…` : text;
}

/** Columns past the end of `names` are named after their expressions. */
export function project(
  input: LogicalPlan,
  expressions: Expression[],
  names: readonly string[] = [],
): LogicalPlan {
  const inputField = fieldsIn(input.fields);
  const unused = new Set(idsOf(input.fields));
  const fields = expressions.map((expression, i): PlanField => {
    const isPassed = expression.kind === 'reference' && unused.delete(expression.id);
    const name = names[i] ?? derivedName(expression, inputField);
    return { id: isPassed ? expression.id : newColumnId(), name, type: expression.type };
  });
  return { kind: 'project', input, expressions, fields };
}

/** Gives just these of the input's columns, in this order and under these names. */
export function keepFields(input: LogicalPlan, fields: PlanField[]): LogicalPlan {
  return { kind: 'project', input, expressions: fields.map(reference), fields };
}

export function distinct(input: LogicalPlan): LogicalPlan {
  return { kind: 'aggregate', input, keys: idsOf(input.fields), calls: [], fields: input.fields };
}

export function joinOf(
  left: LogicalPlan,
  right: LogicalPlan,
  spec: Pick<JoinSpec, 'type'> & Partial<JoinSpec<ColumnId>>,
): LogicalPlan {
  const { type, leftKeys = [], rightKeys = [], condition } = spec;
  const leftOnly = type === 'semi' || type === 'anti';
  const fields = leftOnly ? left.fields : [...left.fields, ...right.fields];
  const on = { leftKeys, rightKeys, ...(condition && { condition }) };
  return { kind: 'join', type, left, right, ...on, fields };
}

export function mapPartitions(
  input: LogicalPlan,
  step: Pick<PlanOf<'map-partitions'>, 'call' | 'phrase' | 'verb'>,
  schema: readonly SqlField[],
): LogicalPlan {
  return { kind: 'map-partitions', input, ...step, fields: schema.map(newField) };
}

/** Aggregates, windows, sorts and joins take columns. This adds the ones that must be computed. */
export class ColumnAppender {
  private readonly added: { id: ColumnId; expression: Expression }[] = [];

  constructor(private readonly input: LogicalPlan) {}

  /** The column of `plan()` that will hold the expression's value. */
  idOf(expression: Expression): ColumnId {
    if (expression.kind === 'reference') return expression.id;
    const known = this.added.find((other) => sameExpression(other.expression, expression));
    if (!known) this.added.push({ id: newColumnId(), expression });
    return (known ?? this.added.at(-1)!).id;
  }

  plan(): LogicalPlan {
    const { input, added } = this;
    if (added.length === 0) return input;
    const inputField = fieldsIn(input.fields);
    const fields = added.map(({ id, expression }) => {
      return { id, name: derivedName(expression, inputField), type: expression.type };
    });
    const expressions = [...input.fields.map(reference), ...added.map((each) => each.expression)];
    return { kind: 'project', input, expressions, fields: [...input.fields, ...fields] };
  }
}
