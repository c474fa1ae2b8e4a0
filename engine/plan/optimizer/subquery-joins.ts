// Turns `WHERE x IN (SELECT …)` into a semi join and NOT IN into an anti join, which can be shuffled
// and can spill. One NULL changes what NOT IN gives, so a second subquery looks for one:
//
//   filter NOT (x IN (subquery 1))  =>  anti join on x = y
//     scan t                              filter (subquery 2) IS NULL OR NOT (subquery 2) AND x IS NOT NULL
//                                           scan t
//                                         read subquery 1 [y]
//                                       subquery 2
//                                         aggregate max(y IS NULL)
//                                           read subquery 1 [y]
import { canFail, resolveCall } from '../../expressions/index.ts';
import { joinTerms, termsOf, type Expression } from '../../expressions/tree.ts';
import { idsOf, newField, reference, referencesIn } from '../logical/columns.ts';
import type { LogicalPlan, Query } from '../logical/logical.ts';
import { ColumnAppender, filter, joinOf, keepFields, project, shared } from '../logical/nodes.ts';
import { copyPlan, nodesOf, rewriteUp } from '../logical/traversal.ts';

type InSubquery = Extract<Expression, { kind: 'in-subquery' }>;

/** A subquery is copied into each place that joins it, unless it is larger than this. */
const LARGEST_COPIED = 50;

/** The IN of a term that is one, or is NOT of one, if a join can take its place. */
function joinable(term: Expression): InSubquery | undefined {
  const test = term.kind === 'call' && term.name === 'not' ? term.args[0]! : term;
  return test.kind === 'in-subquery' && referencesIn(test).length > 0 ? test : undefined;
}

/** True if `members` holds a NULL, and NULL if it has no rows. */
function anyMissing(members: LogicalPlan): LogicalPlan {
  const input = project(members, [resolveCall('isnull', members.fields.map(reference))]);
  const type = 'boolean';
  const calls = [{ name: 'max', args: idsOf(input.fields), distinct: false, type } as const];
  const fields = [newField({ name: 'any missing', type })];
  return { kind: 'aggregate', input, keys: [], calls, fields };
}

function joinTerm(input: LogicalPlan, term: Expression, subqueries: LogicalPlan[]): LogicalPlan {
  const { operand, subquery } = joinable(term)!;
  const members = subqueries[subquery]!;
  const read = () => shared(`subquery ${subquery + 1}`, subquery, members);
  const type = term.kind === 'in-subquery' ? 'semi' : 'anti';
  const isCopied = type === 'semi' && nodesOf(members).length <= LARGEST_COPIED;
  const right = isCopied ? copyPlan(members) : read();

  const appender = new ColumnAppender(input);
  const key = { id: appender.idOf(operand), type: operand.type };
  const guards: Expression[] = [];
  if (type === 'anti') {
    const flag = subqueries.push(anyMissing(read())) - 1;
    const missing: Expression = { kind: 'scalar-subquery', subquery: flag, type: 'boolean' };
    const known = [resolveCall('not', [missing]), resolveCall('isnotnull', [reference(key)])];
    guards.push(joinTerms('or', [resolveCall('isnull', [missing]), joinTerms('and', known)]));
  }
  const keys = { leftKeys: [key.id], rightKeys: idsOf(right.fields) };
  return keepFields(
    joinOf(filter(appender.plan(), guards), right, { type, ...keys }),
    input.fields,
  );
}

export function subqueryJoins(query: Query): Query {
  const subqueries = [...query.subqueries];
  const rewrite = (plan: LogicalPlan) =>
    rewriteUp(plan, (node) => {
      if (node.kind !== 'filter') return node;
      const terms = termsOf('and', node.predicate);
      if (!terms.some(joinable)) return node;
      // A term that can fail may rely on those before it, so from there on the order stands.
      const firstRisky = terms.findIndex(canFail);
      const rest = firstRisky < 0 ? [] : terms.splice(firstRisky);
      let joined = node.input;
      let waiting = terms.filter((term) => !joinable(term));
      for (const term of [...terms.filter(joinable), ...rest]) {
        if (!joinable(term)) waiting.push(term);
        else [joined, waiting] = [joinTerm(filter(joined, waiting), term, subqueries), []];
      }
      return filter(joined, waiting);
    });
  query.subqueries.forEach((plan, i) => (subqueries[i] = rewrite(plan)));
  return { root: rewrite(query.root), subqueries };
}
