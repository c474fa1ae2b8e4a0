import { resolveCall } from '../../expressions/index.ts';
import type { Span } from '../../model/errors.ts';
import { sameExpression, type Expression } from '../../expressions/tree.ts';
import type { Place } from './context.ts';
import type { DeferredCall } from './deferred-calls.ts';
import { quoted } from '../near-miss.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import { findColumn, refuseColumn, sameName } from './scope.ts';
import type { Name, Term, TermOf } from '../syntax.ts';

const CALL_KINDS: Record<DeferredCall['kind'], [what: string, advice: string]> = {
  aggregate: ['An aggregate', 'Filter groups with HAVING, or aggregate in a subquery first.'],
  window: ['A window function', 'Compute it in a subquery or a WITH query first.'],
  explode: ['explode', 'Make it a whole item of SELECT, in a subquery or a WITH query.'],
};

export function requireAllowed(kind: DeferredCall['kind'], place: Place, span: Span): void {
  if (place.allows?.includes(kind)) return;
  const [what, advice] = CALL_KINDS[kind];
  refuse(`${what} cannot be used in ${place.clause}. ${advice}`, span);
}

function findAlias(name: Name, place: Place): Expression | undefined {
  const [first, ...others] = (place.aliases ?? []).filter((a) => sameName(a.name, name.text));
  if (!first) return undefined;
  if (others.some((other) => !sameExpression(other.expression, first.expression))) {
    const message = `More than one result column is called ${quoted(name.text)}. Give each its own name with AS.`;
    refuse(message, name.span);
  }
  for (const kind of place.deferred?.kindsIn(first.expression) ?? []) {
    requireAllowed(kind, place, name.span);
  }
  return first.expression;
}

export function bindColumn({ table, name, span }: TermOf<'column'>, place: Place): Expression {
  const { context, scope, prefersAlias } = place;
  // With two tables that both have the name, only an alias can settle which is meant.
  const candidates = scope.filter((c) => c.reach !== 'with-table' && sameName(c.name, name.text));
  const aliasFirst = !table && candidates.every((c) => prefersAlias?.(c.expression));
  const alias = aliasFirst ? findAlias(name, place) : undefined;
  if (alias) return alias;

  const found = findColumn(scope, name, table);
  if (found) {
    const reference = { ...found.expression };
    context.spans.set(reference, span);
    return reference;
  }
  const bare = name.text.toLowerCase();
  if (!table && /^current_(date|timestamp)$/.test(bare)) {
    return resolveCall(bare, []);
  }
  const outer = (c: (typeof scope)[number]) =>
    sameName(c.name, name.text) && (!table || sameName(c.table, table.text));
  if (context.outer.some(outer)) {
    const advice = `${quoted(name.text)} belongs to the query around this one. Use a join.`;
    refuseFeature('A correlated subquery', span, advice);
  }
  refuseColumn(scope, name, table, place.aliases);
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
