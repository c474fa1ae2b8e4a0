// ROLLUP, CUBE and GROUPING SETS repeat each row once for each set, and then group. Rows that agree in every
// column that the keys read can be combined first, so that only their states are repeated:
//
//   aggregate sum(x) by k1, k2                          combine sum(x) by a, b
//     project CASE set … a AS k1, CASE set … b AS k2      then for each set, make k1 and k2, and combine by those
//       explode [0, 1, 2] AS set
import { dependsOnOrder, mergesExactly, stateOf } from '../../expressions/aggregates.ts';
import { subqueriesIn, type ColumnId } from '../../expressions/tree.ts';
import { isDecimal, isFloating, isScalar, type SqlType } from '../../model/sql-type.ts';
import {
  definitions,
  lowerExpression,
  mapAggregate,
  newField,
  positionsIn,
  reference,
  referencesIn,
} from '../logical/columns.ts';
import type { AggregateCall, LogicalPlan, PlanOf } from '../logical/logical.ts';
import type { StepOf } from './steps.ts';

/** Grouping makes -0 into 0, which an expression could tell. */
const groupsExactly = (type: SqlType) => (isScalar(type) || isDecimal(type)) && !isFloating(type);

const ignoresOrder = (call: AggregateCall<ColumnId>) =>
  mergesExactly(call) && !dependsOnOrder(call) && stateOf(call).kind !== 'best-row';

export interface Expanded {
  /** The columns that the keys read, and then the calls' arguments. */
  rows: LogicalPlan;
  step: Pick<StepOf<'aggregate'>, 'input' | 'keys' | 'calls' | 'expansion'>;
}

export function findExpansion({
  input: top,
  keys,
  calls,
  fields,
}: PlanOf<'aggregate'>): Expanded | undefined {
  if (top.kind !== 'project' || top.input.kind !== 'explode' || !calls.every(ignoresOrder))
    return undefined;
  const { input: below, column, numbered } = top.input;
  if (below.kind !== 'project' || numbered) return undefined;
  const at = positionsIn(below.fields)(column);
  const [array, item] = [below.expressions[at]!, top.input.fields.at(-1)!];
  if (array.kind !== 'literal' || !Array.isArray(array.value)) return undefined;
  // Without an item there is no row for an argument to fail on.
  if (array.value.length === 0) return undefined;

  const defined = definitions(top.fields, top.expressions);
  const used = [
    ...new Set(calls.flatMap(({ args, filter }) => (filter ? [...args, filter] : args))),
  ];
  const [keyParts, args] = [keys.map((id) => defined.get(id)!), used.map((id) => defined.get(id)!)];
  const inKeys = new Set(keyParts.flatMap(referencesIn));
  const read = below.fields.filter(({ id }) => inKeys.has(id));
  const keyTypes = fields.slice(0, keys.length).map(({ type }) => type);
  const readTypes = read.map(({ type }) => type);
  if (read.length === 0 || ![...readTypes, ...keyTypes].every(groupsExactly)) return undefined;
  if (keyParts.some((part) => subqueriesIn(part).length > 0)) return undefined;
  if (args.flatMap(referencesIn).some((id) => id === item.id || id === column)) return undefined;

  const expressions = [...read.map(reference), ...args];
  const made = expressions.map(({ type }) => newField({ name: '', type }));
  const names = [...read, ...used.map((id) => top.fields.find((field) => field.id === id)!)];
  return {
    rows: {
      kind: 'project',
      input: {
        ...below,
        expressions: below.expressions.toSpliced(at, 1),
        fields: below.fields.toSpliced(at, 1),
      },
      expressions,
      fields: made.map((field, i) => ({ ...field, name: names[i]!.name })),
    },
    step: {
      input: [...keyTypes, ...args.map(({ type }) => type)],
      keys: [...keys.keys()],
      calls: calls.map((call) => mapAggregate(call, (id) => keys.length + used.indexOf(id))),
      expansion: {
        read: readTypes,
        items: array.value,
        itemType: item.type,
        keys: keyParts.map((part) => lowerExpression(part, positionsIn([...read, item]))),
      },
    },
  };
}
