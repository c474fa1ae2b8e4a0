// Subqueries in expressions. One that reads no outer column runs once, before the rows that use it.
// Any other becomes a `correlated` expression, which plan/unnest makes a join of.
import { resolveCall } from '../../expressions/index.ts';
import { joinTerms, literal, sameExpressions, type Expression } from '../../expressions/tree.ts';
import {
  definitions,
  newField,
  reference,
  referencesIn,
  substitute,
} from '../../plan/logical/columns.ts';
import type { AggregateCall, LogicalPlan } from '../../plan/logical/logical.ts';
import { filter, project } from '../../plan/logical/nodes.ts';
import { dependOn, givesAtMostOneRow, outerReferences } from '../../plan/unnest/index.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { QuerySyntax, Term, TermOf } from '../syntax.ts';
import { convert, convertOutputs, isNull, outputsOf, sharedType } from './coercion.ts';
import type { BoundSubquery, Place } from './context.ts';
import { bindCondition, bindExpression } from './expression.ts';
import { bindQuery } from './query.ts';
import { readsOuterLevel } from './recursion.ts';

const TRUE = literal(true, 'boolean');
const FALSE = literal(false, 'boolean');

const not = (condition: Expression) => resolveCall('not', [condition]);

/** The same text is the same subquery, if it reads no outer column or has the same ones in reach. */
function bindInner(query: QuerySyntax, place: Place): BoundSubquery {
  const { context, scope } = place;
  if (place.variables) refuseFeature('A subquery in a lambda', query.span, 'Compute it outside.');
  const text = context.source.slice(query.span.start, query.span.end);
  const known = context.boundSubqueries.get(text);
  if (known && (!known.isCorrelated || known.scope === scope)) return known;
  const plan = bindQuery(query, { ...context, outer: place });
  const isCorrelated = outerReferences(plan).size > 0 || readsOuterLevel(plan);
  const bound = { plan, scope, isCorrelated, uses: [] };
  context.boundSubqueries.set(text, bound);
  return bound;
}

/** A use that is written twice is one expression, so that GROUP BY can tell, and it runs once. */
function once(inner: BoundSubquery, use: string, operands: Expression[], make: () => Expression) {
  const known = inner.uses.find((u) => u.use === use && sameExpressions(u.operands, operands));
  if (!known) inner.uses.push({ use, operands, expression: make() });
  return (known ?? inner.uses.at(-1)!).expression;
}

/** `given` has the expressions behind any ids that `plan` reads in place of them. */
function correlated(
  plan: LogicalPlan,
  gives: 'value' | 'exists',
  { context }: Place,
  given = definitions([], []),
): Expression {
  const outer = outerReferences(plan);
  const { dependent, args } = dependOn(plan, (id) => outer.has(id));
  return {
    kind: 'correlated',
    subquery: context.correlated.push({ ...dependent, gives }) - 1,
    args: args.map((arg) => substitute(arg, given)),
    type: gives === 'value' ? plan.fields[0]!.type : 'boolean',
  };
}

function uncorrelatedValue(plan: LogicalPlan, { context }: Place): Expression {
  const subquery = context.subqueries.push(plan) - 1;
  const atMostOneRow = givesAtMostOneRow(plan);
  return { kind: 'scalar-subquery', subquery, atMostOneRow, type: plan.fields[0]!.type };
}

function requireColumns({ fields }: LogicalPlan, count: number, { span }: QuerySyntax): void {
  if (fields.length === count) return;
  const wanted = count === 1 ? 'one column' : `${count} columns`;
  refuse(`This subquery must give ${wanted}, but gives ${fields.length}.`, span);
}

export function bindScalarSubquery({ query }: TermOf<'subquery'>, place: Place): Expression {
  const inner = bindInner(query, place);
  const { plan, isCorrelated } = inner;
  requireColumns(plan, 1, query);
  return once(inner, 'value', [], () =>
    isCorrelated ? correlated(plan, 'value', place) : uncorrelatedValue(plan, place),
  );
}

export function bindExists({ query }: TermOf<'exists'>, place: Place): Expression {
  const inner = bindInner(query, place);
  return once(inner, 'exists', [], () => {
    if (inner.isCorrelated) return correlated(inner.plan, 'exists', place);
    const input = project(inner.plan, [TRUE]);
    const first: LogicalPlan = { kind: 'limit', input, count: 1, offset: 0, fields: input.fields };
    return resolveCall('isnotnull', [uncorrelatedValue(first, place)]);
  });
}

/** The least and the greatest value settle every comparison but `=`. A NULL keeps a row of its own. */
function extremesOf(members: LogicalPlan): LogicalPlan {
  const [{ id, type }] = members.fields as [(typeof members.fields)[number]];
  const value = reference({ id, type });
  const input = project(members, [resolveCall('isnull', [value]), value]);
  const calls = (['min', 'max'] as const).map((name): AggregateCall<typeof id> => {
    return { name, args: [id], distinct: false, type };
  });
  const [key, ends] = [input.fields[0]!, calls.map(({ name }) => newField({ name, type }))];
  const fields = [key, ...ends];
  return project({ kind: 'aggregate', input, keys: [key.id], calls, fields }, ends.map(reference));
}

/** Whether some row of `rows` meets the terms that `test` makes of `operands` and its columns. */
function anyRow(
  rows: LogicalPlan,
  operands: Expression[],
  test: (operands: Expression[], columns: Expression[]) => Expression[],
  place: Place,
): Expression {
  const standIns = operands.map(({ type }) => newField({ name: 'operand', type }));
  const terms = test(standIns.map(reference), rows.fields.map(reference));
  return correlated(filter(rows, terms), 'exists', place, definitions(standIns, operands));
}

const equalities = (operands: Expression[], columns: Expression[]) =>
  operands.map((operand, i) => resolveCall('=', [operand, columns[i]!]));
const notFalse = (condition: Expression) => resolveCall('coalesce', [condition, TRUE]);
const mayBeEqual = (operands: Expression[], columns: Expression[]) =>
  equalities(operands, columns).map(notFalse);
const anyMissing = (values: Expression[]) =>
  joinTerms(
    'or',
    values.map((value) => resolveCall('isnull', [value])),
  );

/**
 * A NULL on either side may be equal to anything, which no hash table can look up. So only the rows
 * that have one are tried against all of the other side.
 */
function surelyNotIn(members: LogicalPlan, operands: Expression[], place: Place): Expression {
  const columns = members.fields.map(reference);
  const flagged = project(members, [...columns, TRUE]);
  const ifFlagged = (values: Expression[], others: Expression[]) => [
    resolveCall('=', [values.at(-1)!, others.at(-1)!]),
    ...mayBeEqual(values.slice(0, -1), others),
  ];
  const matches = [
    anyRow(members, operands, equalities, place),
    anyRow(filter(members, [anyMissing(columns)]), operands, mayBeEqual, place),
    anyRow(flagged, [...operands, anyMissing(operands)], ifFlagged, place),
  ];
  return joinTerms('and', matches.map(not));
}

function bindSides({ operand, query, comparison, span }: TermOf<'any-row'>, place: Place) {
  const inner = bindInner(query, place);
  const isRow = operand.kind === 'struct' && comparison === '=';
  const terms =
    isRow && inner.plan.fields.length > 1 ? operand.fields.map(({ term }) => term) : [operand];
  requireColumns(inner.plan, terms.length, query);
  const values = terms.map((term) => bindExpression(term, place));
  const what = `The two sides of ${comparison === '=' ? 'IN' : 'this comparison'}`;
  const types = outputsOf(inner.plan).map((column, i) =>
    sharedType([values[i]!, column], what, span),
  );
  const operands = values.map((value, i) => convert(value, types[i]!, span));
  return { inner, operands, members: convertOutputs(inner.plan, types, span) };
}

/**
 * IN and ANY, or their negation. As in Spark, either is false where NULLs leave it unknown, except after
 * a bare NULL, and in a term that stays in a join. There an IN of constants is NULL then, and a
 * NOT IN that reads a column is true.
 */
export function bindAnyRow(term: TermOf<'any-row'>, place: Place, negated = false): Expression {
  const { comparison, span } = term;
  const { inner, operands, members } = bindSides(term, place);
  const { inJoin } = place;
  const read = operands.flatMap(referencesIn).filter((id) => !inJoin?.constants.includes(id));
  const readsRow = inner.isCorrelated || read.length > 0;
  if (negated && comparison === '=' && inJoin && readsRow) return not(bindAnyRow(term, place));
  const mayBeNull = (inJoin !== undefined && !readsRow) || isNull(operands[0]!);

  function test(): Expression {
    if (comparison !== '=') {
      const compare = ([operand]: Expression[], ends: Expression[]) => {
        const either = joinTerms(
          'or',
          ends.map((end) => resolveCall(comparison, [operand!, end])),
        );
        return [negated ? notFalse(either) : either];
      };
      const found = anyRow(extremesOf(members), operands, compare, place);
      return negated ? not(found) : found;
    }
    if (operands.length === 1 && !inner.isCorrelated) {
      const subquery = place.context.subqueries.push(members) - 1;
      const found: Expression = {
        kind: 'in-subquery',
        subquery,
        operand: operands[0]!,
        type: 'boolean',
      };
      const known = negated ? not(found) : found;
      return mayBeNull ? known : resolveCall('coalesce', [known, FALSE]);
    }
    if (!negated) return anyRow(members, operands, equalities, place);
    if (!inner.isCorrelated) return surelyNotIn(members, operands, place);
    return not(anyRow(members, operands, mayBeEqual, place));
  }

  const use = `${comparison} ${negated} ${mayBeNull}`;
  return once(inner, use, operands, () => pointingAt(span, test));
}

const OPPOSITE_CONNECTIVES = new Map([
  ['and', 'or'],
  ['or', 'and'],
]);

function leadsToAnyRow(term: Term): boolean {
  if (term.kind !== 'operator') return term.kind === 'any-row';
  const isLogic = term.name === 'not' || OPPOSITE_CONNECTIVES.has(term.name);
  return isLogic && term.args.some(leadsToAnyRow);
}

const isFalse = (term: Term | undefined) => term?.kind === 'literal' && term.value === false;

/**
 * A NOT with an IN subquery under it is taken down to that, which has to know; `= false` is a NOT too.
 * Undefined for the rest.
 */
export function bindNegatedAnyRow(term: TermOf<'operator'>, place: Place): Expression | undefined {
  const isNot = term.name === 'not' || (term.name === '=' && isFalse(term.args[1]));
  if (!isNot || !leadsToAnyRow(term.args[0]!)) return undefined;
  const negated = term.args[0] as TermOf<'operator' | 'any-row'>;
  if (negated.kind === 'any-row') return bindAnyRow(negated, place, true);
  const name = OPPOSITE_CONNECTIVES.get(negated.name);
  if (!name) return bindCondition(negated.args[0]!, place, 'NOT');
  const args = negated.args.map((arg): Term => ({
    kind: 'operator',
    name: 'not',
    args: [arg],
    span: arg.span,
  }));
  return bindExpression({ ...term, name, args }, place);
}
