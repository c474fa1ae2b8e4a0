// Checked expressions and their evaluation. tree.ts has the tree, functions/ an entry for each function,
// and aggregate-functions/ one for each aggregate. An evaluator takes `Rows` and gives a column lent from
// their scratch. A row that a condition turns away raises no error behind it, and a missing row's value
// never matters. Start at compile.ts.
import { hasType, isWhole, type SqlType } from '../model/sql-type.ts';
import { applyEntry } from './apply-entry.ts';
import { CAST_EXAMPLES } from './cast-examples.ts';
import { constantValue, isConstant } from './constant.ts';
import type { Example, NamedParameter } from './entry.ts';
import { refuse } from './failure.ts';
import { entryOf, findFunction, FUNCTIONS, namesOf } from './functions/table.ts';
import { sparkType } from './spark-forms.ts';
import { literal, type Expression } from './tree.ts';

export { canFail } from './can-fail.ts';
export { castTo, commonType, nullLiteral } from './coercion.ts';
export { compileEvaluator, compileExpression, type ExpressionContext } from './compile.ts';

/** A checked call of a function or an operator, with its implicit casts spelt out. */
export function resolveCall(name: string, args: Expression[]): Expression {
  const entry = findFunction(name) ?? refuse(`There is no function named ${name}.`);
  const folded = args.map((arg, i) =>
    entry.constants?.includes(i) && isConstant(arg) ? literal(constantValue(arg), arg.type) : arg,
  );
  return applyEntry(entry, folded, name);
}

/** The types of the variables of a lambda that follows the given arguments of a call. */
export function lambdaVariables(name: string, before: Expression[], count: number): SqlType[] {
  const entry = findFunction(name);
  if (!entry?.variables) refuse(`${name} does not take a lambda.`);
  const types = entry.variables(before);
  if (!types || types.length < count) refuse(`This lambda does not fit. Write ${entry.signature}.`);
  return types.slice(0, count);
}

/** A call in Spark SQL, given its arguments in Spark SQL. All are in their `sparkType`. */
export function sparkSpelling(call: Expression, args: string[]): string {
  if (call.kind !== 'call') throw new Error(`A ${call.kind} is not a call.`);
  const sql = entryOf(call).spark?.(args, call) ?? `${call.name}(${args.join(', ')})`;
  const mayDiffer = hasType(call.type, (part) => isWhole(part) || part === 'timestamp');
  return mayDiffer && !sql.startsWith('(') ? `CAST(${sql} AS ${sparkType(call.type)})` : sql;
}

const isWord = (name: string) => /^\w+$/.test(name);

/** The functions that are called by name, aliases included; not the operators. */
export function functionHelp(): { name: string; signature: string; help: string }[] {
  return FUNCTIONS.filter((entry) => entry.signature.startsWith(`${entry.name}(`)).flatMap(
    (entry) =>
      namesOf(entry)
        .filter(isWord)
        .map((name) => ({
          name,
          signature: name + entry.signature.slice(entry.name.length),
          help: entry.help,
        })),
  );
}

let names: readonly string[] | undefined;

/** Every name that `resolveCall` takes and that SQL could spell as a function. */
export function functionNames(): readonly string[] {
  return (names ??= FUNCTIONS.flatMap(namesOf).filter(isWord));
}

export function namedParameters(name: string): readonly NamedParameter[] {
  return findFunction(name)?.parameters ?? [];
}

/** Every entry's examples, which the tests run on both engines. */
export function functionExamples(): { name: string; sql: string; expected: Example[1] }[] {
  return [...FUNCTIONS, { name: 'cast', examples: CAST_EXAMPLES }].flatMap(({ name, examples }) =>
    examples.map(([sql, expected]) => ({ name, sql, expected })),
  );
}
