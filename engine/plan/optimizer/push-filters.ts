import { canFail } from '../../expressions/index.ts';
import {
  joinTerms,
  operandsOf,
  termsOf,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { definitions, idsOf, reference, referencesIn, substitute } from '../logical/columns.ts';
import type { LogicalPlan, PlanField, PlanOf } from '../logical/logical.ts';
import { filter } from '../logical/nodes.ts';
import { mapInputs } from '../logical/traversal.ts';
import { narrowJoin, narrowJoins } from './narrow-joins.ts';

/** Past this many parts, a term is not copied through a projection. */
const LARGEST_MOVED = 60;

const sizeOf = (expression: Expression): number =>
  operandsOf(expression).reduce((size, operand) => size + sizeOf(operand), 1);

/** A test for terms that read none but these columns. */
function within(fields: readonly PlanField[]): (term: Expression) => boolean {
  const ids = new Set(idsOf(fields));
  return (term) => referencesIn(term).every((id) => ids.has(id));
}

/** 0 and -0 are one key, but an expression can tell them apart. */
function withinKeys({ fields }: LogicalPlan, keys: ColumnId[]) {
  return within(fields.filter(({ id, type }) => keys.includes(id) && type !== 'number'));
}

/**
 * Splits terms into those that go below a node and those that stay. A term that can fail may rely
 * on the ones before it, as in `x <> 0 AND 1 / x > 2`, so it never overtakes one.
 */
function split(terms: Expression[], moves: (term: Expression) => boolean) {
  const below: Expression[] = [];
  const above: Expression[] = [];
  for (const term of terms) {
    (moves(term) && (above.length === 0 || !canFail(term)) ? below : above).push(term);
  }
  return { below, above };
}

function throughProject(plan: PlanOf<'project'>, terms: Expression[]): LogicalPlan {
  const defined = definitions(plan.fields, plan.expressions);
  const inline = (term: Expression) => substitute(term, defined);
  const { below, above } = split(terms, (term) => {
    const onlyRenames = referencesIn(term).every((id) => defined.get(id)!.kind === 'reference');
    return onlyRenames || sizeOf(inline(term)) <= LARGEST_MOVED;
  });
  return filter({ ...plan, input: push(plan.input, below.map(inline)) }, above);
}

/** Such a term drops few rows, so it is cheaper to test once for each group. */
const keepsMostRows = (term: Expression) =>
  term.kind === 'call' && (term.name === '<>' || term.name === 'isnotnull');

function throughUnion(plan: PlanOf<'union'>, terms: Expression[]): LogicalPlan {
  return mapInputs(plan, (input) => {
    const defined = definitions(plan.fields, input.fields.map(reference));
    return push(
      input,
      terms.map((term) => substitute(term, defined)),
    );
  });
}

const isEquality = (term: Expression) => term.kind === 'call' && term.name === '=';

/** A join drops rows, so a term that can fail stays at it or above it. */
function throughJoin(plan: PlanOf<'join'>, terms: Expression[]): LogicalPlan {
  const [onlyLeft, onlyRight] = [within(plan.left.fields), within(plan.right.fields)];
  const inner = plan.type === 'inner' || plan.type === 'cross';
  const { condition, ...bare } = plan;
  const written = condition ? termsOf('and', condition) : [];
  const left: Expression[] = [];
  const right: Expression[] = [];
  const on: Expression[] = [];
  const above: Expression[] = [];
  const place = (term: Expression, toLeft: boolean, toRight: boolean, otherwise: Expression[]) => {
    if (canFail(term)) otherwise.push(term);
    else if (toLeft && onlyLeft(term)) left.push(term);
    else if (toRight && onlyRight(term)) right.push(term);
    else otherwise.push(term);
  };

  // ON may filter a side whose unmatched rows are dropped; WHERE one that is never padded.
  const { type } = plan;
  for (const term of written) {
    const toLeft = inner || type === 'right' || type === 'semi';
    place(term, toLeft, type !== 'right' && type !== 'full', on);
  }
  for (const term of terms) {
    const toLeft = type !== 'right' && type !== 'full';
    // An equality that can fail is still worth having in a join that has no other key.
    const onlyKey = isEquality(term) && above.length === 0 && !on.some(isEquality);
    const joins = inner && (onlyKey || !canFail(term));
    place(term, toLeft, inner || type === 'right', joins ? on : above);
  }

  const side = (input: LogicalPlan, own: Expression[]) =>
    push(narrowJoins(input, inner ? on : []), own);
  const join = { ...bare, left: side(plan.left, left), right: side(plan.right, right) };
  if (inner) join.type = on.length > 0 ? 'inner' : 'cross';
  return filter(on.length > 0 ? { ...join, condition: joinTerms('and', on) } : join, above);
}

/** `plan`, keeping the rows that meet all of `terms`. */
function push(plan: LogicalPlan, terms: Expression[]): LogicalPlan {
  const passing = (moves: (term: Expression) => boolean) => {
    const { below, above } = split(terms, moves);
    return filter(
      mapInputs(plan, (input) => push(input, below)),
      above,
    );
  };
  switch (plan.kind) {
    case 'filter': {
      const own = termsOf('and', plan.predicate);
      // AND goes on after NULL, so a term that can fail needs a filter of its own above.
      const { below, above } = split(terms, (term) => !canFail(term));
      return filter(push(plan.input, [...own, ...below]), above);
    }
    case 'project':
      return throughProject(plan, terms);
    case 'aggregate': {
      const isOnKeys = withinKeys(plan, plan.keys);
      return passing((term) => plan.keys.length > 0 && isOnKeys(term) && !keepsMostRows(term));
    }
    case 'join':
      return throughJoin(narrowJoin(plan, terms), terms);
    case 'union':
      return throughUnion(plan, terms);
    case 'sort':
    case 'broadcast':
      return passing(() => true);
    case 'window':
      return passing(withinKeys(plan, plan.partitionBy));
    case 'explode':
      return passing((term) => !canFail(term) && within(plan.input.fields)(term));
    default:
      return passing(() => false);
  }
}

/**
 * Moves each term of each filter as near to the scans as it can go:
 *
 *     filter price > 5 AND shop = key      inner join where shop = key
 *       cross join                     =>    filter price > 5
 *         scan sales                           scan sales
 *         scan shops                         scan shops
 */
export function pushFilters(plan: LogicalPlan): LogicalPlan {
  return push(plan, []);
}
