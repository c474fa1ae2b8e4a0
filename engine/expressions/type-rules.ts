import type { ScalarType } from '../model/data-type.ts';
import { isStagelightError } from '../model/errors.ts';
import { arrayOf, isScalar, type SqlType } from '../model/sql-type.ts';
import { commonType, implicitCast, isAssignable, isUntypedNull } from './coercion.ts';
import type { TypeRule } from './entry.ts';
import { refuse } from './failure.ts';
import { literal, type Expression } from './tree.ts';

/** `?` marks an optional parameter. `array` is any array, and `any` anything. */
type Parameter = `${ScalarType | 'array' | 'any'}${'' | '?'}`;

/** A type, or how it follows from the arguments' types. */
type Result = SqlType | ((first: SqlType) => SqlType | undefined);

export const same = (type: SqlType) => type;

function fit(argument: Expression, parameter: Parameter): Expression | undefined {
  const type = parameter.replace('?', '') as ScalarType | 'array' | 'any';
  if (type === 'any') return argument;
  if (type !== 'array') {
    return isAssignable(argument, type) ? implicitCast(argument, type) : undefined;
  }
  if (isUntypedNull(argument)) return literal(null, arrayOf('text'));
  return isScalar(argument.type) ? undefined : argument;
}

function typed(args: Expression[], result: Result): ReturnType<TypeRule> {
  const type = typeof result === 'function' ? result(args[0]?.type ?? 'text') : result;
  return type && { args, type };
}

export function takes(parameters: readonly Parameter[], result: Result): TypeRule {
  const required = parameters.filter((parameter) => !parameter.endsWith('?')).length;
  return (args) => {
    if (args.length < required || args.length > parameters.length) return undefined;
    const fitted = args.map((argument, i) => fit(argument, parameters[i]!));
    return fitted.every((argument) => argument !== undefined) ? typed(fitted, result) : undefined;
  };
}

/** Between `least` and `most` arguments, all brought to their common type. */
export function takesAlike(least: number, most: number, result: Result): TypeRule {
  return (args) => {
    const type = commonType(args);
    if (!type || args.length < least || args.length > most) return undefined;
    const fitted = args.map((argument) => implicitCast(argument, type));
    return typed(fitted, result);
  };
}

export function oneOf(...rules: TypeRule[]): TypeRule {
  return (args) => {
    for (const rule of rules) {
      const match = rule(args);
      if (match) return match;
    }
    return undefined;
  };
}

/** Applies the rule only where the first argument already has the given type. */
export function whenFirstIs(type: ScalarType, rule: TypeRule): TypeRule {
  return (args) => (args[0]?.type === type ? rule(args) : undefined);
}

/** Parses argument `index` before the run if it is a literal, such as a pattern. */
export function checking(
  index: number,
  parse: (text: string) => unknown,
  rule: TypeRule,
): TypeRule {
  return (args) => {
    const match = rule(args);
    const text = literalText(match?.args[index]);
    try {
      if (text !== undefined) parse(text);
    } catch (error) {
      if (isStagelightError(error)) refuse(error.message);
      throw error;
    }
    return match;
  };
}

export function literalText(argument: Expression | undefined): string | undefined {
  const value = argument?.kind === 'literal' ? argument.value : undefined;
  return typeof value === 'string' ? value : undefined;
}

export function literalNumber(argument: Expression | undefined): number | undefined {
  const value = argument?.kind === 'literal' ? argument.value : undefined;
  return typeof value === 'number' ? value : undefined;
}
