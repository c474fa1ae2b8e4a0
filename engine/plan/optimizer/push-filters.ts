import { canFail } from '../../expressions/index.ts';
import {
  columnsUsed,
  joinTerms,
  operandsOf,
  renumber,
  substitute,
  termsOf,
  type Expression,
} from '../../expressions/tree.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { filter, mapInputs } from '../logical/nodes.ts';

/** Past this many parts, a term is not copied through a projection. */
const LARGEST_MOVED = 60;

const sizeOf = (expression: Expression): number =>
  operandsOf(expression).reduce((size, operand) => size + sizeOf(operand), 1);

const within = (term: Expression, test: (index: number) => boolean) =>
  columnsUsed(term).every(test);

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
  const inline = (term: Expression) => substitute(term, plan.expressions);
  const { below, above } = split(terms, (term) => {
    const onlyRenames = within(term, (index) => plan.expressions[index]!.kind === 'column');
    return onlyRenames || sizeOf(inline(term)) <= LARGEST_MOVED;
  });
  return filter({ ...plan, input: push(plan.input, below.map(inline)) }, above);
}

/** Such a term drops few rows, so it is cheaper to test once for each group. */
const keepsMostRows = (term: Expression) =>
  term.kind === 'call' && (term.name === '<>' || term.name === 'isnotnull');

function throughAggregate(plan: PlanOf<'aggregate'>, terms: Expression[]): LogicalPlan {
  const { keys, fields } = plan;
  // 0 and -0 are one group, but an expression can tell them apart.
  const isKey = (index: number) => index < keys.length && fields[index]!.type !== 'number';
  const moves = (term: Expression) =>
    keys.length > 0 && within(term, isKey) && !keepsMostRows(term);
  const { below, above } = split(terms, moves);
  const moved = below.map((term) => renumber(term, (index) => keys[index]!));
  return filter({ ...plan, input: push(plan.input, moved) }, above);
}

const isEquality = (term: Expression) => term.kind === 'call' && term.name === '=';

/** A join drops rows, so a term that can fail stays at it or above it. */
function throughJoin(plan: PlanOf<'join'>, terms: Expression[]): LogicalPlan {
  const width = plan.left.fields.length;
  const inner = plan.type === 'inner' || plan.type === 'cross';
  const { condition, ...bare } = plan;
  const written = condition ? termsOf('and', condition) : [];
  const left: Expression[] = [];
  const right: Expression[] = [];
  const on: Expression[] = [];
  const above: Expression[] = [];
  const place = (term: Expression, toLeft: boolean, toRight: boolean, otherwise: Expression[]) => {
    if (canFail(term)) otherwise.push(term);
    else if (toLeft && within(term, (index) => index < width)) left.push(term);
    else if (toRight && within(term, (index) => index >= width)) right.push(term);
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

  const moved = right.map((term) => renumber(term, (index) => index - width));
  const join = { ...bare, left: push(plan.left, left), right: push(plan.right, moved) };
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
    case 'aggregate':
      return throughAggregate(plan, terms);
    case 'join':
      return throughJoin(plan, terms);
    case 'sort':
    case 'union':
      return passing(() => true);
    case 'window': {
      const isKey = (i: number) =>
        plan.partitionBy.includes(i) && plan.fields[i]!.type !== 'number';
      return passing((term) => within(term, isKey));
    }
    case 'explode':
      return passing((term) => !canFail(term) && within(term, (i) => i < plan.input.fields.length));
    default:
      return passing(() => false);
  }
}

/** Moves each term of each filter as near to the scans as it can go. */
export function pushFilters(plan: LogicalPlan): LogicalPlan {
  return push(plan, []);
}
