// A key that follows from other keys, or from nothing, divides no group. It is computed once for each instead:
//
//   aggregate count(*) by day, year(day)   =>   project day, year(day), count(*)
//                                                 aggregate count(*) by day
import { isForeign } from '../../expressions/foreign.ts';
import { operandsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { hasType, isMap } from '../../model/sql-type.ts';
import { definitions, mapIds, reference } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { rewriteUp } from '../logical/traversal.ts';

/** Grouping turns -0 into 0 and sorts a map's entries, so such a value is not the same afterwards. */
const isExact = ({ type }: Expression) =>
  !hasType(type, (part) => part === 'number' || part === 'float32' || isMap(part));

function follows(expression: Expression, known: Map<ColumnId, ColumnId>): boolean {
  if (expression.kind === 'reference') return known.has(expression.id) && isExact(expression);
  return (
    ['literal', 'call', 'cast', 'case'].includes(expression.kind) &&
    !isForeign(expression) &&
    operandsOf(expression).every((operand) => follows(operand, known))
  );
}

function withoutDerivedKeys(node: PlanOf<'aggregate'>): LogicalPlan {
  const { input, keys, fields } = node;
  if (input.kind !== 'project' || keys.length < 2) return node;
  const defined = definitions(input.fields, input.expressions);
  const values = keys.map((key) => defined.get(key)!);
  /** From the projection's input to the field of the key that passes it on. */
  const known = new Map(
    values.flatMap((value, i) => (value.kind === 'reference' ? [[value.id, fields[i]!.id]] : [])),
  );
  const isDerived = values.map(
    (value) => value.kind !== 'reference' && isExact(value) && follows(value, known),
  );
  // Without any key there would be a group even of no rows.
  if (!isDerived.includes(false)) isDerived[0] = false;
  if (!isDerived.includes(true)) return node;
  const isKept = (_: unknown, i: number) => !isDerived[i];
  return {
    kind: 'project',
    input: { ...node, keys: keys.filter(isKept), fields: fields.filter(isKept) },
    expressions: fields.map((field, i) =>
      isDerived[i] ? mapIds(values[i]!, (id) => known.get(id)!) : reference(field),
    ),
    fields,
  };
}

export function derivedKeys(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => (node.kind === 'aggregate' ? withoutDerivedKeys(node) : node));
}
