// Builds plan nodes, with their fields.
import {
  joinTerms,
  sameExpression,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { hasType, isMap, type SqlField } from '../../model/sql-type.ts';
import { idsOf, newColumnId, newField, reference } from './columns.ts';
import type {
  AggregateCall,
  JoinSpec,
  LogicalPlan,
  PlanField,
  PlanOf,
  SortKey,
} from './logical.ts';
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
function derivedName(expression: Expression, fields: readonly PlanField[]): string {
  const input = (id: ColumnId) =>
    fields.find((field) => field.id === id) ?? { name: 'outer value' };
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
  const unused = new Set(idsOf(input.fields));
  const fields = expressions.map((expression, i): PlanField => {
    const isPassed = expression.kind === 'reference' && unused.delete(expression.id);
    const name = names[i] ?? derivedName(expression, input.fields);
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

export function union(
  inputs: LogicalPlan[],
  fields = inputs[0]!.fields.map(newField),
): LogicalPlan {
  return { kind: 'union', inputs, fields };
}

/** The input's rows, then the place of each in its partition, from 1. */
export function numbered(
  input: LogicalPlan,
  partitionBy: ColumnId[],
  orderBy: SortKey<ColumnId>[] = [],
): LogicalPlan {
  const fields = [...input.fields, newField({ name: 'row_number()', type: 'integer' })];
  return { kind: 'window', input, partitionBy, orderBy, calls: [{ kind: 'row_number' }], fields };
}

/** A node that passes on its input's columns, over an input that has other ones. */
export function withInput(
  node: PlanOf<'explode' | 'window' | 'sort' | 'broadcast'>,
  input: LogicalPlan,
): LogicalPlan {
  const fields = [...input.fields, ...node.fields.slice(node.input.fields.length)];
  return { ...node, input, fields };
}

/** The value of a group that has only one. `min` needs no order of rows, but maps have no least. */
export function onlyValue({ id, type }: PlanField): AggregateCall<ColumnId> {
  return { name: hasType(type, isMap) ? 'first' : 'min', args: [id], distinct: false, type };
}

/** Of two values of one type. */
export function equality(a: Expression, b: Expression, matchesNull: boolean): Expression {
  return { kind: 'call', name: matchesNull ? '<=>' : '=', args: [a, b], type: 'boolean' };
}

/** Between two values of one type. */
export function choice(when: Expression, then: Expression, otherwise: Expression): Expression {
  return { kind: 'case', branches: [{ when, then }], otherwise, type: then.type };
}

/** `mark` is the column that a mark join adds. */
export function joinOf(
  left: LogicalPlan,
  right: LogicalPlan,
  spec: Pick<JoinSpec, 'type'> & Partial<JoinSpec<ColumnId>>,
  mark?: PlanField,
): LogicalPlan {
  const { type, leftKeys = [], rightKeys = [], matchesNull, condition } = spec;
  const added = givesPairs(type) ? right.fields : type === 'mark' ? [mark!] : [];
  const on = { leftKeys, rightKeys, matchesNull, ...(condition && { condition }) };
  return { kind: 'join', type, left, right, ...on, fields: [...left.fields, ...added] };
}

/** False for the joins that give each left row at most once, and no column of the right. */
export function givesPairs(type: JoinSpec['type']): boolean {
  return type !== 'semi' && type !== 'anti' && type !== 'mark';
}

/** Whether a hint asks for this side of a join to be broadcast. */
export function isBroadcast(side: LogicalPlan): boolean {
  if (side.kind === 'project' || side.kind === 'filter') return isBroadcast(side.input);
  return side.kind === 'broadcast';
}

/** A join on all of `terms`. */
export function joinOn(
  left: LogicalPlan,
  right: LogicalPlan,
  type: JoinSpec['type'],
  terms: readonly Expression[],
  mark?: PlanField,
): LogicalPlan {
  const condition = terms.length > 0 ? joinTerms('and', terms) : undefined;
  const isInner = type === 'inner' || type === 'cross';
  const inner = condition ? 'inner' : 'cross';
  return joinOf(left, right, { type: isInner ? inner : type, condition }, mark);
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

  private readonly columns: Set<ColumnId>;

  constructor(private readonly input: LogicalPlan) {
    this.columns = new Set(idsOf(input.fields));
  }

  /** The column of `plan()` that will hold the expression's value. */
  idOf(expression: Expression): ColumnId {
    const isColumn = expression.kind === 'reference' && this.columns.has(expression.id);
    if (isColumn) return expression.id;
    const known = this.added.find((other) => sameExpression(other.expression, expression));
    if (!known) this.added.push({ id: newColumnId(), expression });
    return (known ?? this.added.at(-1)!).id;
  }

  /** Adds a column whose id has been given out already. */
  add(id: ColumnId, expression: Expression): void {
    this.added.push({ id, expression });
  }

  plan(): LogicalPlan {
    const { input, added } = this;
    if (added.length === 0) return input;
    const fields = added.map(({ id, expression }) => {
      return { id, name: derivedName(expression, input.fields), type: expression.type };
    });
    const expressions = [...input.fields.map(reference), ...added.map((each) => each.expression)];
    return { kind: 'project', input, expressions, fields: [...input.fields, ...fields] };
  }
}
