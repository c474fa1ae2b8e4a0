import { isNumeric } from '../model/data-type.ts';
import {
  isDecimal,
  isInterval,
  isScalar,
  isTimestamp,
  isWhole,
  partsOf,
  sameType,
  withParts,
  type SqlType,
} from '../model/sql-type.ts';
import { rangeOf } from './casts/interval-text.ts';
import { castProblem, conversion, typeInWords } from './conversions.ts';
import { decimalFor, isExactNumber, widerDecimal } from './decimals.ts';
import { refuse } from './failure.ts';
import { WIDTHS } from './integers.ts';
import { literal, type Expression } from './tree.ts';

/** An untyped NULL, which takes whatever type its place calls for. */
export function nullLiteral(): Expression {
  return literal(null, 'void');
}

export function isUntypedNull(expression: Expression): boolean {
  return expression.type === 'void';
}

const isTemporal = (type: SqlType) => type === 'date' || isTimestamp(type);

function widerNumber(a: SqlType, b: SqlType): SqlType {
  if (isWhole(a) && isWhole(b)) return WIDTHS[a] > WIDTHS[b] ? a : b;
  return isExactNumber(a) && isExactNumber(b)
    ? widerDecimal(decimalFor(a), decimalFor(b))
    : 'number';
}

/** Text gives way to any other scalar type, and to the widest of its kind if that is a number. */
function besideText(type: SqlType): SqlType {
  return isWhole(type) ? 'integer' : isNumeric(type) ? 'number' : type;
}

/** The type that holds the values of both, by the rules of Spark's ANSI mode. */
export function widerType(a: SqlType, b: SqlType): SqlType | undefined {
  if (sameType(a, b) || b === 'void') return a;
  if (a === 'void') return b;
  if (!isScalar(a) || !isScalar(b)) {
    if (isScalar(a) || isScalar(b) || a.kind !== b.kind) return undefined;
    const [left, right] = [partsOf(a), partsOf(b)];
    const parts = left.flatMap((part, i) => (right[i] && widerType(part, right[i])) ?? []);
    return parts.length === Math.max(left.length, right.length) ? withParts(a, parts) : undefined;
  }
  if (a === 'text' || b === 'text') return besideText(a === 'text' ? b : a);
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b);
  if (isInterval(a) && isInterval(b))
    return rangeOf([a.from, a.to, b.from, b.to].map((unit) => ({ unit })));
  if (!isTemporal(a) || !isTemporal(b)) return undefined;
  return a === 'timestamp' || b === 'timestamp' ? 'timestamp' : 'timestamp_ntz';
}

export function widestType(types: readonly SqlType[]): SqlType | undefined {
  return types.reduce<SqlType | undefined>((wide, type) => wide && widerType(wide, type), 'void');
}

/** The type in which the expressions can be compared or mixed, if there is one. */
export function commonType(expressions: readonly Expression[]): SqlType | undefined {
  return widestType(expressions.map(({ type }) => type));
}

/** A literal is converted at once, unless that fails: its branch may never be reached. */
export function castTo(operand: Expression, type: SqlType, safe = false): Expression {
  if (sameType(operand.type, type)) return operand;
  if (isUntypedNull(operand) && operand.kind !== 'call') return literal(null, type);
  const convert = conversion(operand.type, type, safe);
  if (!convert)
    refuse(`A value of type ${typeInWords(operand.type)} cannot be cast to ${typeInWords(type)}.`);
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
  if (isScalar(from) && (type === 'text' || (isDecimal(type) && from === 'text'))) return true;
  return widerType(from, type) !== undefined && conversion(from, type) !== undefined;
}

/** A cast that the user did not write, so a literal that misfits is a mistake in the job. */
export function implicitCast(argument: Expression, type: SqlType): Expression {
  const cast = castTo(argument, type);
  if (argument.kind === 'literal' && cast.kind === 'cast') {
    refuse(castProblem(argument.value, argument.type, type));
  }
  return cast;
}
