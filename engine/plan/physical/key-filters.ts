// Runtime filters. One side of a join runs first; the scans under the other side then drop the rows
// whose key it lacks, before they are joined, grouped or shuffled.
import { isRelabelling } from '../../expressions/conversions.ts';
import type { ColumnId, Expression } from '../../expressions/tree.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { addStep, type Fragment } from './fragment.ts';
import type { Exchange } from './stage.ts';

/** A column of a scan whose rows count only if it has one of the keys. */
export interface FilterTarget {
  id: ColumnId;
  /** An aggregate lies between, which must see all of a key's rows or none. */
  isSteady: boolean;
  /** Nothing lies between but filters and projections. */
  isDirect: boolean;
}

export interface KeyFilter extends FilterTarget {
  from: Exchange;
  /** The position of the keys in those rows, and what they are called. */
  key: number;
  name: string;
  /** Of the scan's rows, about how many pass. */
  share: number;
}

function passedOn(expression: Expression | undefined): ColumnId | undefined {
  if (expression?.kind === 'reference') return expression.id;
  const isSame =
    expression?.kind === 'cast' &&
    isRelabelling(expression.operand.type, expression.type, expression.safe);
  return isSame ? passedOn(expression.operand) : undefined;
}

/** Where rows can be dropped early if only the rows of `plan` with certain values of a column are wanted. */
export function filterTargets(plan: LogicalPlan, target: FilterTarget): FilterTarget[] {
  const position = plan.fields.findIndex(({ id }) => id === target.id);
  if (position < 0) return [];
  const far = { ...target, isDirect: false };
  const grouped = { ...far, isSteady: true };
  switch (plan.kind) {
    case 'scan':
    case 'shared':
      return [target];
    case 'filter':
    case 'broadcast':
      return filterTargets(plan.input, target);
    case 'project': {
      const id = passedOn(plan.expressions[position]);
      return id ? filterTargets(plan.input, { ...target, id }) : [];
    }
    case 'aggregate':
      return plan.keys.includes(target.id) ? filterTargets(plan.input, grouped) : [];
    case 'window':
      return plan.partitionBy.includes(target.id) ? filterTargets(plan.input, grouped) : [];
    case 'union':
      return plan.inputs.flatMap((input) =>
        filterTargets(input, { ...target, id: input.fields[position]!.id }),
      );
    case 'join': {
      const { type, left, right, leftKeys, rightKeys } = plan;
      if (type === 'full') return [];
      if (type !== 'inner' && type !== 'cross' && type !== 'semi')
        return filterTargets(type === 'right' ? right : left, far);
      const pairs = leftKeys.map((id, i) => [id, rightKeys[i]!]);
      const ids = new Set([target.id, ...pairs.filter((pair) => pair.includes(target.id)).flat()]);
      return [...ids].flatMap((id) =>
        [left, right].flatMap((side) => filterTargets(side, { ...far, id })),
      );
    }
    default:
      return [];
  }
}

/** Adds the filters for these columns, the most selective first. */
export function addKeyFilters(
  fragment: Fragment,
  ids: readonly ColumnId[],
  filters: readonly KeyFilter[],
): Fragment {
  const own = filters.toSorted((a, b) => a.share - b.share);
  return own.reduce((input, { id, from, key, name, isSteady }) => {
    const column = ids.indexOf(id);
    const step = { kind: 'key-filter', column, key, side: input.sides.length, isSteady } as const;
    const phrase = `Keep the rows whose ${input.fields[column]!.name} is a ${name} of stage ${from.join(', ')}`;
    return addStep(input, step, phrase, { sides: [...input.sides, { from, via: 'broadcast' }] });
  }, fragment);
}
