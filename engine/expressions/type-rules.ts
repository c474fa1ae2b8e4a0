import type { Value } from '../columns/batch.ts';
import { decimalToDouble } from '../columns/decimals.ts';
import { isStagelightError } from '../model/errors.ts';
import {
  arrayOf,
  isArray,
  isDecimal,
  isMap,
  isWhole,
  mapOf,
  type PlainType,
  type SqlType,
} from '../model/sql-type.ts';
import { commonType, implicitCast, isAssignable, isUntypedNull } from './coercion.ts';
import type { TypeRule } from './entry.ts';
import { refuse } from './failure.ts';
import type { Expression } from './tree.ts';

/** The parameters that take any type of their kind, with the type that a bare NULL gets there. */
const KINDS = {
  any: [() => true, 'void'],
  array: [isArray, arrayOf('void')],
  map: [isMap, mapOf('void', 'void')],
} satisfies Record<string, [(type: SqlType) => boolean, SqlType]>;

/** `?` marks an optional parameter. */
type Parameter = `${PlainType | keyof typeof KINDS}${'' | '?'}` | Exclude<SqlType, string>;

/** A type, or how it follows from the arguments' types. */
type Result = SqlType | ((first: SqlType) => SqlType | undefined);

export const same = (type: SqlType) => type;

const isOptional = (parameter: Parameter) =>
  typeof parameter === 'string' && parameter.endsWith('?');

/** The type that an argument takes as a parameter, if it fits there. */
function fit(argument: Expression, parameter: Parameter): SqlType | undefined {
  const wanted = typeof parameter === 'string' ? parameter.replace('?', '') : parameter;
  if (typeof wanted === 'string' && wanted in KINDS) {
    const [isOfKind, ofNull] = KINDS[wanted as keyof typeof KINDS];
    if (isUntypedNull(argument)) return ofNull;
    return isOfKind(argument.type) ? argument.type : undefined;
  }
  const type = wanted as SqlType;
  // These are stored alike, so a cast would only lengthen the plan.
  if (isWhole(type) && isWhole(argument.type)) return argument.type;
  return isAssignable(argument, type) ? type : undefined;
}

function typed(args: Expression[], result: Result): ReturnType<TypeRule> {
  const type = typeof result === 'function' ? result(args[0]?.type ?? 'void') : result;
  return type && { args, type };
}

export function takes(parameters: readonly Parameter[], result: Result): TypeRule {
  const required = parameters.filter((parameter) => !isOptional(parameter)).length;
  return (args) => {
    if (args.length < required || args.length > parameters.length) return undefined;
    const types = args.map((argument, i) => fit(argument, parameters[i]!));
    if (!types.every((type) => type !== undefined)) return undefined;
    return typed(
      args.map((argument, i) => implicitCast(argument, types[i]!)),
      result,
    );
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

/** Fills in the arguments that were left out. A required one has no default. */
export function withDefaults(
  defaults: readonly (Expression | undefined)[],
  rule: TypeRule,
): TypeRule {
  return (args) => {
    const rest = defaults.slice(args.length);
    return rest.every((value) => value !== undefined) ? rule([...args, ...rest]) : undefined;
  };
}

/** `takes`, with `binary` in place of each `text` if all of those arguments are bytes. */
export function textOrBinary(
  parameters: readonly Extract<Parameter, string>[],
  result: PlainType,
): TypeRule {
  return (args) => {
    const types = args.filter((_, i) => parameters[i]?.startsWith('text')).map(({ type }) => type);
    if (!types.includes('binary') || types.some((type) => type !== 'binary' && type !== 'void'))
      return takes(parameters, result)(args);
    const inBytes = <Word extends string>(word: Word) => word.replace('text', 'binary') as Word;
    return takes(parameters.map(inBytes), inBytes(result))(args);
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

/** Applies the rule only where the first argument already has the given type; `integer` is any width. */
export function whenFirstIs(
  type: PlainType | ((type: SqlType) => boolean),
  rule: TypeRule,
): TypeRule {
  const isIt =
    typeof type === 'function'
      ? type
      : type === 'integer'
        ? isWhole
        : (other: SqlType) => other === type;
  return (args) => (args[0] && isIt(args[0].type) ? rule(args) : undefined);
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

/** The value of one of an entry's `constants`. */
export function fixedArgument(argument: Expression, what: string): Value {
  return argument.kind === 'literal'
    ? argument.value
    : refuse(`${what} must be a simple constant or a parameter.`);
}

export function literalText(argument: Expression | undefined): string | undefined {
  const value = argument?.kind === 'literal' ? argument.value : undefined;
  return typeof value === 'string' ? value : undefined;
}

export function literalNumber(argument: Expression | undefined): number | undefined {
  if (argument?.kind !== 'literal' || typeof argument.value !== 'number') return undefined;
  return isDecimal(argument.type)
    ? decimalToDouble(argument.value, argument.type.scale)
    : argument.value;
}
