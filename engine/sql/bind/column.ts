import { resolveCall } from '../../expressions/index.ts';
import type { Span } from '../../model/errors.ts';
import { isScalar } from '../../model/sql-type.ts';
import { sameExpression, type Expression } from '../../expressions/tree.ts';
import type { Place } from './context.ts';
import type { DeferredCall } from './deferred-calls.ts';
import { bindGroupingCall } from './grouping.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import { findColumn, refuseColumn, sameName, type Scope } from './scope.ts';
import type { Name, Term, TermOf } from '../syntax.ts';

const CALL_KINDS: Record<DeferredCall['kind'], [what: string, advice: string]> = {
  aggregate: ['An aggregate', 'Filter groups with HAVING, or aggregate in a subquery first.'],
  window: ['A window function', 'Filter with QUALIFY, or compute it in a subquery first.'],
};

export function requireAllowed(kind: DeferredCall['kind'], place: Place, span: Span): void {
  if (place.allows?.includes(kind)) return;
  const [what, advice] = CALL_KINDS[kind];
  refuse(`${what} cannot be used in ${place.clause}. ${advice}`, span);
}

/** A name that was given wins over one that a result column only has from its expression. */
function aliasesCalled({ text }: Name, { aliases = [] }: Place): Scope {
  const named = aliases.filter((a) => sameName(a.name, text) || sameName(a.sparkName, text));
  const given = named.filter((a) => a.sparkName === undefined);
  return given.length > 0 && named.every((a) => a.expression.kind !== 'reference') ? given : named;
}

/** As in Spark, a name that several aliases have means the table's column if there `isColumn`. */
function findAlias(name: Name, place: Place, isColumn: boolean): Expression | undefined {
  const [first, ...others] = aliasesCalled(name, place);
  if (!first) return undefined;
  const differ = others.some((other) => !sameExpression(other.expression, first.expression));
  if (differ && isColumn) return undefined;
  if (differ && place.clause !== 'GROUP BY') {
    const message = `More than one result column is called ${quoted(name.text)}. Give each its own name with AS.`;
    refuse(message, name.span);
  }
  for (const kind of place.deferred?.kindsIn(first.expression) ?? []) {
    requireAllowed(kind, place, name.span);
  }
  return first.expression;
}

/** What a name means in one query, without those around it. */
function lookUp({ table, name }: TermOf<'column'>, place: Place): Expression | undefined {
  const { scope, prefersAlias } = place;
  // With two tables that both have the name, only an alias can settle which is meant.
  const candidates = scope.filter((c) => c.reach !== 'with-table' && sameName(c.name, name.text));
  const aliasFirst = !table && candidates.every((c) => prefersAlias?.(c.expression));
  return (
    (aliasFirst ? findAlias(name, place, candidates.length > 0) : undefined) ??
    findColumn(scope, name, table)?.expression
  );
}

/** Whether `a.b` starts with a column that has fields, and so is no business of the queries around. */
function startsWithOwner({ table }: TermOf<'column'>, { scope }: Place): boolean {
  const owns = (c: Scope[number]) => !isScalar(c.expression.type) && sameName(c.name, table!.text);
  return table !== undefined && scope.some(owns);
}

export function isInReach(term: TermOf<'column'>, place: Place): boolean {
  return lookUp(term, place) !== undefined || startsWithOwner(term, place);
}

export function bindColumn(term: TermOf<'column'>, place: Place): Expression {
  const { table, name, span } = term;
  let found = term.resolved;
  for (let at: Place | undefined = place; at && !found; at = at.context.outer) {
    found = lookUp(term, at);
    if (startsWithOwner(term, at)) break;
  }
  if (found) {
    const reference = { ...found };
    place.context.spans.set(reference, span);
    return reference;
  }
  const bare = table ? '' : name.text.toLowerCase();
  if (/^current_(date|time|timestamp)$/.test(bare)) return resolveCall(bare, []);
  if (bare === 'grouping__id') return bindGroupingCall({ name, args: [], span }, place);
  const { outer } = place.context;
  refuseColumn([...place.scope, ...(outer?.scope ?? [])], name, table, place.aliases);
}

export function quotedColumnAdvice(name: string): string {
  return `"${name}" is text, because double quotes make text in Spark SQL. For the column, write ${quoted(name)}.`;
}

/** The column that a text literal was likely meant to be, as it would be in standard SQL. */
export function quotedColumn(term: Term, { context, scope }: Place): string | undefined {
  if (term.kind !== 'literal' || typeof term.value !== 'string') return undefined;
  const text = term.value;
  const doubleQuoted = context.source[term.span.start] === '"';
  return doubleQuoted && scope.some((column) => sameName(column.name, text)) ? text : undefined;
}
