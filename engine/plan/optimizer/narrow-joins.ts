// An outer join pads rows with NULLs. Where a filter above drops all of those, it need not:
//
//   filter town = 'Wick'              filter town = 'Wick'
//     left join on shop = key    =>     inner join on shop = key
import type { ColumnId, Expression } from '../../expressions/tree.ts';
import { idsOf } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';

/** Each of these gives NULL if any of its arguments is. */
const STRICT = /^([-+*/=<>]|<=|>=|<>|not|like|lower|upper|length|year|month)$/;

function isNull(value: Expression, padded: ReadonlySet<ColumnId>): boolean {
  if (value.kind === 'reference') return padded.has(value.id);
  if (value.kind === 'cast') return isNull(value.operand, padded);
  if (value.kind !== 'call') return false;
  const decisive =
    value.name === 'in' ? value.args.slice(0, 1) : STRICT.test(value.name) ? value.args : [];
  return decisive.some((arg) => isNull(arg, padded));
}

function isNeverTrue(term: Expression, padded: ReadonlySet<ColumnId>): boolean {
  if (term.kind !== 'call') return isNull(term, padded);
  if (term.name === 'and') return term.args.some((arg) => isNeverTrue(arg, padded));
  if (term.name === 'or') return term.args.every((arg) => isNeverTrue(arg, padded));
  return isNull(term.name === 'isnotnull' ? term.args[0]! : term, padded);
}

/** With the joins that it starts with narrowed, for a reader that wants only the rows that meet these terms. */
export function narrowJoins(plan: LogicalPlan, terms: readonly Expression[]): LogicalPlan {
  if (plan.kind !== 'join' || terms.length === 0) return plan;
  const join = narrowJoin(plan, terms);
  const { type, left, right } = join;
  // A side that can be padded is left alone, as rows dropped there would come out as padding.
  return {
    ...join,
    left: type === 'right' || type === 'full' ? left : narrowJoins(left, terms),
    right: ['inner', 'cross', 'right'].includes(type) ? narrowJoins(right, terms) : right,
  };
}

/** The join under a filter of these terms. */
export function narrowJoin(join: PlanOf<'join'>, terms: readonly Expression[]): PlanOf<'join'> {
  const { type, left, right } = join;
  if (type !== 'left' && type !== 'right' && type !== 'full') return join;
  function keepsPadded({ fields }: LogicalPlan): boolean {
    const padded = new Set(idsOf(fields));
    return !terms.some((term) => isNeverTrue(term, padded));
  }
  const keepsLeft = type !== 'right' && keepsPadded(right);
  const keepsRight = type !== 'left' && keepsPadded(left);
  return {
    ...join,
    type: keepsLeft ? (keepsRight ? 'full' : 'left') : keepsRight ? 'right' : 'inner',
  };
}
