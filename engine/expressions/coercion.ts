import { isNumeric } from '../model/data-type.ts';
import {
  arrayOf,
  isScalar,
  itemType,
  sameType,
  typeWord,
  type SqlType,
} from '../model/sql-type.ts';
import { castProblem, conversion } from './conversions.ts';
import { refuse } from './failure.ts';
import { literal, type Expression } from './tree.ts';

/** An untyped NULL, which takes whatever type its place calls for. */
export function nullLiteral(): Expression {
  return literal(null, 'text');
}

export function isUntypedNull(expression: Expression): boolean {
  return expression.kind === 'literal' && expression.value === null && expression.type === 'text';
}

const isTemporal = (type: SqlType) => type === 'date' || type === 'timestamp';

/** As in Spark's ANSI mode, text gives way to any other scalar type. */
function widerType(a: SqlType, b: SqlType): SqlType | undefined {
  if (sameType(a, b)) return a;
  if (isScalar(a) !== isScalar(b)) return undefined;
  if (!isScalar(a)) {
    const item = widerType(itemType(a), itemType(b));
    return item && arrayOf(itemType(item));
  }
  if (a === 'text') return b;
  if (b === 'text') return a;
  if (isNumeric(a) && isNumeric(b)) return 'number';
  return isTemporal(a) && isTemporal(b) ? 'timestamp' : undefined;
}

/** The type in which the expressions can be compared or mixed, if there is one. */
export function commonType(expressions: readonly Expression[]): SqlType | undefined {
  const [first = 'text', ...rest] = expressions.filter((e) => !isUntypedNull(e)).map((e) => e.type);
  return rest.reduce<SqlType | undefined>((wide, type) => wide && widerType(wide, type), first);
}

/** A literal is converted at once, unless that fails: its branch may never be reached. */
export function castTo(operand: Expression, type: SqlType, safe = false): Expression {
  if (sameType(operand.type, type)) return operand;
  if (isUntypedNull(operand)) return literal(null, type);
  const convert = conversion(operand.type, type, safe);
  if (!convert)
    refuse(`A value of type ${typeWord(operand.type)} cannot be cast to ${typeWord(type)}.`);
  if (operand.kind === 'literal') {
    const value = operand.value === null ? null : convert(operand.value);
    if (value !== undefined || safe) return literal(value ?? null, type);
  }
  return { kind: 'cast', type, operand, safe };
}

/** Whether a function that takes `type` takes this argument without a written cast. */
export function isAssignable(argument: Expression, type: SqlType): boolean {
  const from = argument.type;
  if (sameType(from, type) || isUntypedNull(argument)) return true;
  if (!isScalar(from) || !isScalar(type)) return false;
  return type === 'text' || widerType(from, type) !== undefined;
}

/** A cast that the user did not write, so a literal that misfits is a mistake in the job. */
export function implicitCast(argument: Expression, type: SqlType): Expression {
  const cast = castTo(argument, type);
  if (argument.kind === 'literal' && cast.kind === 'cast') {
    refuse(castProblem(argument.value, argument.type, type));
  }
  return cast;
}
