// Checks of an aggregate's arguments, and pieces of the expressions around it.
import { isNumeric } from '../../model/data-type.ts';
import { isInterval, type SqlType } from '../../model/sql-type.ts';
import { castTo } from '../coercion.ts';
import { typeInWords } from '../conversions.ts';
import { resolveCall } from '../index.ts';
import { joinTerms, literal, type Expression } from '../tree.ts';
import type { AggregateUse } from './entry.ts';

/** `value` in the rows that meet `condition`, and NULL in the rest. */
export function onlyWhen(condition: Expression, value: Expression): Expression {
  const { type } = value;
  const branches = [{ when: condition, then: value }];
  return { kind: 'case', branches, otherwise: literal(null, type), type };
}

export const allPresent = (values: Expression[]) =>
  joinTerms(
    'and',
    values.map((value) => resolveCall('isnotnull', [value])),
  );

export function refuseType(use: AggregateUse, index: number, wanted: string): never {
  const given = typeInWords(use.args[index]!.type);
  use.refuse(`${use.name} needs ${wanted}, but this is ${given}.`, index);
}

/** An argument that `accepts` takes as it is. Text and a bare NULL are cast to `otherwise`. */
export function argumentOf(
  use: AggregateUse,
  index: number,
  wanted: string,
  accepts: (type: SqlType) => boolean,
  otherwise: SqlType,
): Expression {
  const value = use.args[index]!;
  if (accepts(value.type)) return value;
  const cast =
    value.type === 'text' || value.type === 'void' ? castTo(value, otherwise) : undefined;
  const misfits = !cast || (value.kind === 'literal' && cast.kind === 'cast');
  return misfits ? refuseType(use, index, wanted) : cast;
}

/** A number of any type, or an interval. */
export const amountAt = (use: AggregateUse, index: number) =>
  argumentOf(use, index, 'a number', (type) => isNumeric(type) || isInterval(type), 'number');

export const doubleAt = (use: AggregateUse, index: number) =>
  castTo(argumentOf(use, index, 'a number', isNumeric, 'number'), 'number');

export const conditionAt = (use: AggregateUse, index: number) =>
  argumentOf(use, index, 'a condition', (type) => type === 'boolean', 'boolean');

export function flagAt(use: AggregateUse, index: number): boolean {
  if (index >= use.args.length - use.order.length) return false;
  if (use.args[index]!.type !== 'boolean') refuseType(use, index, 'true or false');
  return use.constant(index, `The last argument of ${use.name}`, 'boolean') === true;
}
