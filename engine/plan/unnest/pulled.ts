// A subquery whose use of its parameters has been lifted out of it, and what can be done with one.
import { mapOperands, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { sameType, type SqlType } from '../../model/sql-type.ts';
import { reference, referencesIn } from '../logical/columns.ts';
import type { LogicalPlan, PlanField } from '../logical/logical.ts';
import { ColumnAppender, equality, filter, joinOn } from '../logical/nodes.ts';
import { isEquality } from './dependent.ts';

/** A column that stands in for a parameter. If it `matchesNull`, it does so for a NULL too. */
export interface Key {
  id: ColumnId;
  type: SqlType;
  matchesNull: boolean;
}

/**
 * `plan` reads no parameter, and gives the subquery's rows for all values of them at once. Those for
 * one value are the rows whose `keys` equal it and that meet the `tests`, which read parameters.
 */
export interface Pulled {
  plan: LogicalPlan;
  keys: ReadonlyMap<ColumnId, Key>;
  tests: Expression[];
}

/** The values that a subquery's parameters take. */
export interface Domain {
  has(id: ColumnId): boolean;
  isReadBy(plan: LogicalPlan): boolean;
  /** Every combination of these that occurs, once, as a column for each. It may give more. */
  valuesOf(parameters: ColumnId[]): LogicalPlan;
}

export const unchanged = (plan: LogicalPlan): Pulled => ({ plan, keys: new Map(), tests: [] });

export function parametersIn(expressions: readonly Expression[], domain: Domain): ColumnId[] {
  return [...new Set(expressions.flatMap(referencesIn).filter((id) => domain.has(id)))];
}

/** Every parameter that tells which rows count. */
export function parametersOf({ keys, tests }: Pulled, domain: Domain): ColumnId[] {
  return [...new Set([...keys.keys(), ...parametersIn(tests, domain)])];
}

/** The expression with each parameter that has a key read from that. */
export function overKeys(expression: Expression, keys: Pulled['keys']): Expression {
  const key = expression.kind === 'reference' ? keys.get(expression.id) : undefined;
  return key ? reference(key) : mapOperands(expression, (operand) => overKeys(operand, keys));
}

/** All that a row has to meet, as terms over its columns and the parameters. */
export function conditionsOf({ keys, tests }: Pulled): Expression[] {
  const equalities = Array.from(keys, ([id, key]) =>
    equality(reference({ id, type: key.type }), reference(key), key.matchesNull),
  );
  return [...equalities, ...tests];
}

export function keysOver(parameters: ColumnId[], fields: readonly PlanField[]): Map<ColumnId, Key> {
  return new Map(parameters.map((id, i) => [id, { ...fields[i]!, matchesNull: true }]));
}

/** Keeps the rows that meet `terms`. An equality with a parameter makes the other side its key. */
export function restrict(pulled: Pulled, terms: Expression[], domain: Domain): Pulled {
  const isLocal = (term: Expression) => parametersIn([term], domain).length === 0;
  const appender = new ColumnAppender(filter(pulled.plan, terms.filter(isLocal)));
  const keys = new Map(pulled.keys);

  function becomesKey(term: Expression): boolean {
    if (!isEquality(term)) return false;
    const value = term.args.find(isLocal);
    const parameter = term.args.find((side) => !isLocal(side));
    if (!value || parameter?.kind !== 'reference' || keys.has(parameter.id)) return false;
    if (!sameType(value.type, parameter.type)) return false;
    const matchesNull = term.name === '<=>';
    keys.set(parameter.id, { id: appender.idOf(value), type: value.type, matchesNull });
    return true;
  }

  const rest = [...pulled.tests, ...terms.filter((term) => !isLocal(term))]
    .filter((term) => !becomesKey(term))
    .map((term) => overKeys(term, keys));
  const plan = filter(appender.plan(), rest.filter(isLocal));
  return { plan, keys, tests: rest.filter((term) => !isLocal(term)) };
}

/** Leaves no test, and a key for each of `wanted` too. Only what has no key yet is joined to the domain. */
export function settle(pulled: Pulled, wanted: ColumnId[], domain: Domain): Pulled {
  const parameters = [...new Set([...parametersOf(pulled, domain), ...wanted])];
  if (parameters.every((id) => pulled.keys.has(id))) return pulled;
  const values = domain.valuesOf(parameters);
  const keys = keysOver(parameters, values.fields);
  const terms = conditionsOf(pulled).map((term) => overKeys(term, keys));
  return { plan: joinOn(pulled.plan, values, 'inner', terms), keys, tests: [] };
}
