// WITH RECURSIVE: a first part, UNION ALL, and a step that reads the rows of the level before.
import { sameType } from '../../model/sql-type.ts';
import { newField } from '../../plan/logical/columns.ts';
import type { LogicalPlan, Query } from '../../plan/logical/logical.ts';
import { inputsOf, nodesOf, rewriteUp } from '../../plan/logical/traversal.ts';
import { outerReferences } from '../../plan/unnest/index.ts';
import { quoted } from '../near-miss.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { QueryBody, QuerySyntax, WithQuery } from '../syntax.ts';
import { convertOutputs } from './coercion.ts';
import type { QueryContext } from './context.ts';
import { bindQuery, withTable } from './query.ts';
import { relationOf, sameName, withAlias } from './scope.ts';
import { sharedTypes } from './set-operations.ts';
import { tablesReadBy } from './table-names.ts';

/** A step may widen a column, and is then bound again over the wider one, this many times at most. */
const MOST_WIDENINGS = 2;

let keysMade = 0;

/** Whether the plan reads a level of a recursion that it is only a part of. */
export function readsOuterLevel(plan: LogicalPlan): boolean {
  const nodes = nodesOf(plan);
  const own = new Set(nodes.flatMap((node) => (node.kind === 'recursive' ? [node.key] : [])));
  return nodes.some((node) => node.kind === 'level' && !own.has(node.key));
}

/** The query's two parts, each under the WITH queries of the whole. */
function partsOf({ name, query }: WithQuery): [anchor: QuerySyntax, step: QuerySyntax] {
  const { body, orderBy, limit, offset } = query;
  const usage = `Write a recursion as a first query, UNION ALL, and a query that reads ${quoted(name.text)}.`;
  if (orderBy.length > 0 || limit || offset) {
    refuseFeature(
      'ORDER BY or LIMIT on a whole recursion',
      query.span,
      'Put it where the rows are read.',
    );
  }
  if (body.kind === 'nested' && query.with.length === 0)
    return partsOf({ name, query: body.query });
  if (body.kind !== 'union') refuse(usage, name.span);
  if (body.distinctInputs === body.inputs.length) {
    refuseFeature(
      'A recursion with UNION',
      name.span,
      'Use UNION ALL, and a condition that ends it.',
    );
  }
  const earlier = body.inputs.slice(0, -1);
  const first: QueryBody = earlier.length === 1 ? earlier[0]! : { ...body, inputs: earlier };
  const part = (one: QueryBody): QuerySyntax => {
    const own = query.with.filter((_, i) => readsWith(one, query.with, i));
    return { with: own, body: one, orderBy: [], span: one.span };
  };
  const anchor = part(first);
  if (readsItself({ name, query: anchor })) refuse(usage, anchor.span);
  return [anchor, part(body.inputs.at(-1)!)];
}

/** Whether `body` reads WITH query `i`, or reads one after it that does. */
function readsWith(body: QueryBody, queries: WithQuery[], i: number): boolean {
  const reads = (query: QuerySyntax, at: number) => readsItself({ name: queries[at]!.name, query });
  const read = new Set<number>();
  for (let at = queries.length - 1; at >= i; at--) {
    const readers = [
      { with: [], body, orderBy: [], span: body.span },
      ...[...read].map((r) => queries[r]!.query),
    ];
    if (readers.some((query) => reads(query, at))) read.add(at);
  }
  return read.has(i);
}

export function readsItself({ name, query }: WithQuery): boolean {
  return tablesReadBy(query).some((table) => sameName(table, name.text));
}

export function bindRecursion(definition: WithQuery, context: QueryContext): LogicalPlan {
  const {
    name: { text: name, span },
    mostLevels,
  } = definition;
  const parts = partsOf(definition);
  const first = bindQuery(parts[0], context);
  const key = ++keysMade;
  let fields = first.fields;
  for (let widenings = 0; widenings <= MOST_WIDENINGS; widenings++) {
    const level: LogicalPlan = { kind: 'level', key, name, fields: fields.map(newField) };
    const next = bindQuery(
      parts[1],
      withTable(context, name, withAlias(relationOf(level), definition)),
    );
    const types = sharedTypes(
      [widenings > 0 ? level : first, next],
      parts.map((part) => part.span),
      'UNION',
      span,
    );
    const isSettled = types.every((type, i) => sameType(type, fields[i]!.type));
    fields = fields.map((field, i) => newField({ ...field, type: types[i]! }));
    if (!isSettled) continue;
    const [anchor, step] = [convertOutputs(first, types, span), convertOutputs(next, types, span)];
    const plan: LogicalPlan = {
      kind: 'recursive',
      key,
      name,
      mostLevels: mostLevels!,
      anchor,
      step,
      fields,
    };
    if (outerReferences(plan).size === 0) return plan;
    refuseFeature(
      'A recursion that reads the query around it',
      span,
      'Start it from all of the rows, and join.',
    );
  }
  refuse(
    `Each level of ${quoted(name)} needs wider types than the last. CAST its columns in both parts.`,
    span,
  );
}

/** Tells each recursion how many rows are enough, if every reader has a LIMIT that says so. */
export function withEnoughRows({ root, subqueries }: Query): Query {
  const wanted = new Map<number, number>();
  const read = new Map<number, number>();
  const raise = (most: Map<number, number>, at: number, rows: number) =>
    most.set(at, Math.max(most.get(at) ?? 0, rows));

  function visit(plan: LogicalPlan, rows: number): void {
    if (plan.kind === 'shared') raise(read, plan.subquery, rows);
    if (plan.kind === 'recursive') raise(wanted, plan.key, rows);
    const passes = plan.kind === 'project' || plan.kind === 'union';
    const below =
      plan.kind === 'limit'
        ? Math.min(plan.count ?? rows, rows) + plan.offset
        : passes
          ? rows
          : Infinity;
    for (const input of inputsOf(plan)) visit(input, below);
  }
  visit(root, Infinity);
  for (let i = subqueries.length - 1; i >= 0; i--) visit(subqueries[i]!, read.get(i) ?? Infinity);
  if (wanted.size === 0) return { root, subqueries };

  const bound = (plan: LogicalPlan) =>
    rewriteUp(plan, (node) => {
      const enough = node.kind === 'recursive' ? wanted.get(node.key)! : Infinity;
      return enough === Infinity ? node : { ...node, enough };
    });
  return { root: bound(root), subqueries: subqueries.map(bound) };
}
