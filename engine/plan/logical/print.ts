import type { Value } from '../../columns/batch.ts';
import { cellText, toCell } from '../../columns/cells.ts';
import type { ColumnId, Expression } from '../../expressions/tree.ts';
import { isArray, isTimestamp, typeWord, type SqlType } from '../../model/sql-type.ts';
import type { ColumnMap } from './columns.ts';
import type { AggregateCall, Frame, PlanField, SortKey, WindowCall } from './logical.ts';

type Fields = ColumnMap<Pick<PlanField, 'name'>>;

const COMPARISON = 4;
const TIGHTEST = 7;

/** How tightly each infix operator binds. */
const INFIX = new Map<string, number>([
  ['or', 1],
  ['and', 2],
  ...['=', '<>', '<', '<=', '>', '>=', '<=>', 'like', 'ilike', 'rlike'].map(
    (name) => [name, COMPARISON] as const,
  ),
  ...['+', '-'].map((name) => [name, 5] as const),
  ...['*', '/', '%', 'div'].map((name) => [name, 6] as const),
]);

export function describeValue(value: Value, type: SqlType): string {
  if (value === null) return 'NULL';
  if (isArray(type))
    return `array(${(value as Value[]).map((item) => describeValue(item, type.item)).join(', ')})`;
  if (type === 'text') return `'${(value as string).replace(/['\\]/g, '\\$&')}'`;
  if (type === 'binary') return `X'${Buffer.from(value as string, 'latin1').toString('hex')}'`;
  const text = cellText(toCell(value, type));
  return type === 'date' || type === 'time' || isTimestamp(type)
    ? `${type.toUpperCase()} '${text}'`
    : text;
}

/** The text, and how tightly it binds. */
function spell(expression: Expression, fields: Fields): [string, number] {
  const inner = (operand: Expression, least = 0) => {
    const [text, binding] = spell(operand, fields);
    return binding < least ? `(${text})` : text;
  };
  const list = (items: Expression[]) => items.map((item) => inner(item)).join(', ');
  switch (expression.kind) {
    case 'reference':
      return [fields(expression.id).name, TIGHTEST];
    case 'column':
      return [`column ${expression.index + 1}`, TIGHTEST];
    case 'literal':
      return [describeValue(expression.value, expression.type), TIGHTEST];
    case 'variable':
      return [`x${expression.slot + 1}`, TIGHTEST];
    case 'lambda':
      return [
        `(${expression.variables.map(({ slot }) => `x${slot + 1}`).join(', ')}) -> ${inner(expression.body)}`,
        0,
      ];
    case 'cast': {
      const name = expression.safe ? 'try_cast' : 'cast';
      return [`${name}(${inner(expression.operand)} AS ${typeWord(expression.type)})`, TIGHTEST];
    }
    case 'case': {
      const whens = expression.branches.map((b) => `WHEN ${inner(b.when)} THEN ${inner(b.then)}`);
      return [`CASE ${whens.join(' ')} ELSE ${inner(expression.otherwise)} END`, TIGHTEST];
    }
    case 'scalar-subquery':
      return [`(subquery ${expression.subquery + 1})`, TIGHTEST];
    case 'correlated':
      return [`subquery(${list(expression.args)})`, TIGHTEST];
    case 'in-subquery': {
      const operand = inner(expression.operand, COMPARISON + 1);
      return [`${operand} IN (subquery ${expression.subquery + 1})`, COMPARISON];
    }
    case 'call': {
      const { name, args } = expression;
      const binding = INFIX.get(name);
      if (binding !== undefined && args.length === 2) {
        const left = inner(args[0]!, binding === COMPARISON ? binding + 1 : binding);
        const right = inner(args[1]!, binding < COMPARISON ? binding : binding + 1);
        return [`${left} ${name.toUpperCase()} ${right}`, binding];
      }
      const first = (least = COMPARISON + 1) => inner(args[0]!, least);
      if (name === 'not') return [`NOT ${first()}`, 3];
      if (name === 'isnull') return [`${first()} IS NULL`, COMPARISON];
      if (name === 'isnotnull') return [`${first()} IS NOT NULL`, COMPARISON];
      if (name === 'in') return [`${first()} IN (${list(args.slice(1))})`, COMPARISON];
      if (name === 'get_item') return [`${first(TIGHTEST)}[${list(args.slice(1))}]`, TIGHTEST];
      return [`${name}(${list(args)})`, TIGHTEST];
    }
  }
}

/** An expression as a person would write it. `fields` finds the columns of its input. */
export function describeExpression(expression: Expression, fields: Fields): string {
  return spell(expression, fields)[0];
}

export function describeAggregate(call: AggregateCall<ColumnId>, fields: Fields): string {
  const args = call.args.map((id) => fields(id).name);
  if (call.fraction !== undefined) args.push(String(call.fraction));
  const text = `${call.name}(${call.distinct ? 'DISTINCT ' : ''}${args.join(', ') || '*'})`;
  return call.filter === undefined ? text : `${text} FILTER (${fields(call.filter).name})`;
}

export function describeSortKey(
  { column, descending, nullsFirst }: SortKey<ColumnId>,
  fields: Fields,
) {
  const nulls = nullsFirst !== descending ? '' : nullsFirst ? ' NULLS FIRST' : ' NULLS LAST';
  return `${fields(column).name}${descending ? ' DESC' : ''}${nulls}`;
}

function describeFrame({ unit, start, end }: Frame): string {
  if (start === null && end === null) return '';
  return ` ${unit.toUpperCase()} ${start ?? ''}..${end ?? ''}`;
}

export function describeWindowCall(call: WindowCall<ColumnId>, fields: Fields): string {
  switch (call.kind) {
    case 'ntile':
      return `ntile(${call.tiles})`;
    case 'shift': {
      const fallback = call.fallback === undefined ? '' : `, ${fields(call.fallback).name}`;
      const name = call.offset < 0 ? 'lag' : 'lead';
      return `${name}(${fields(call.column).name}, ${Math.abs(call.offset)}${fallback})`;
    }
    case 'pick': {
      const only = call.only === undefined ? '' : ` FILTER (${fields(call.only).name})`;
      return `nth_value(${fields(call.column).name}, ${call.nth})${only}${describeFrame(call.frame)}`;
    }
    case 'aggregate':
      return describeAggregate(call.call, fields) + describeFrame(call.frame);
    default:
      return `${call.kind}()`;
  }
}
