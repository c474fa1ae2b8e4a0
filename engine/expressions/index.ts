// Checked expressions and their evaluation. tree.ts has the tree, functions/ an entry for each function,
// and aggregates.ts one for each aggregate. An evaluator takes `Rows` and gives a column that is lent from
// their scratch. A row that a condition turns away raises no error behind it, and a missing row's value
// never matters. Start at compile.ts.
import { hasType, isWhole, type SqlType } from '../model/sql-type.ts';
import { CAST_EXAMPLES } from './cast-examples.ts';
import { castCanFail, typeInWords } from './conversions.ts';
import type { Call, Example } from './entry.ts';
import { refuse } from './failure.ts';
import { entryOf, findFunction, FUNCTIONS, namesOf } from './functions/table.ts';
import { sparkType } from './spark-forms.ts';
import { operandsOf, type Expression } from './tree.ts';

export { castTo, commonType, nullLiteral } from './coercion.ts';
export { compileEvaluator, compileExpression, type ExpressionContext } from './compile.ts';

/** A checked call of a function or an operator, with its implicit casts spelt out. */
export function resolveCall(name: string, args: Expression[]): Expression {
  const entry = findFunction(name) ?? refuse(`There is no function named ${name}.`);
  const match = entry.types(args);
  if (!match) {
    const given = args.map(({ type }) => typeInWords(type));
    const shown = given.length > 0 ? `(${given.join(', ')})` : 'no arguments';
    refuse(`${name} cannot take ${shown}. Write it as ${entry.signature}.`);
  }
  const call: Call = { kind: 'call', name: entry.name, ...match };
  return 'rewrite' in entry ? entry.rewrite(call) : call;
}

/** The types of the variables of a lambda that follows the given arguments of a call. */
export function lambdaVariables(name: string, before: Expression[], count: number): SqlType[] {
  const entry = findFunction(name);
  if (!entry?.variables) refuse(`${name} does not take a lambda.`);
  const types = entry.variables(before);
  if (!types || types.length < count) refuse(`This lambda does not fit. Write ${entry.signature}.`);
  return types.slice(0, count);
}

/** Whether evaluating the expression for some row could raise an error. */
export function canFail(expression: Expression): boolean {
  if (expression.kind === 'scalar-subquery') return !expression.atMostOneRow;
  if (expression.kind === 'correlated') return true;
  if (expression.kind === 'cast' && !expression.safe) {
    if (castCanFail(expression.operand.type, expression.type)) return true;
  }
  if (expression.kind === 'call') {
    const { fails } = entryOf(expression);
    if (fails === true || fails?.(expression)) return true;
  }
  return operandsOf(expression).some(canFail);
}

/** A call in Spark SQL, given its arguments in Spark SQL. All are in their `sparkType`. */
export function sparkSpelling(call: Expression, args: string[]): string {
  if (call.kind !== 'call') throw new Error(`A ${call.kind} is not a call.`);
  const sql = entryOf(call).spark?.(args, call) ?? `${call.name}(${args.join(', ')})`;
  const mayDiffer = hasType(call.type, (part) => isWhole(part) || part === 'timestamp');
  return mayDiffer && !sql.startsWith('(') ? `CAST(${sql} AS ${sparkType(call.type)})` : sql;
}

/** The functions that are called by name, aliases included; not the operators. */
export function functionHelp(): { name: string; signature: string; help: string }[] {
  return FUNCTIONS.filter((entry) => entry.signature.startsWith(`${entry.name}(`)).flatMap(
    (entry) =>
      namesOf(entry).map((name) => ({
        name,
        signature: name + entry.signature.slice(entry.name.length),
        help: entry.help,
      })),
  );
}

/** Every name that `resolveCall` takes and that SQL could spell as a function. */
export function functionNames(): string[] {
  return FUNCTIONS.flatMap(namesOf).filter((name) => /^\w+$/.test(name));
}

/** Every entry's examples, which the tests run on both engines. */
export function functionExamples(): { name: string; sql: string; expected: Example[1] }[] {
  return [...FUNCTIONS, { name: 'cast', examples: CAST_EXAMPLES }].flatMap(({ name, examples }) =>
    examples.map(([sql, expected]) => ({ name, sql, expected })),
  );
}
