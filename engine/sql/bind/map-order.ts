// Two maps are the same if they have the same entries, in whatever order, and operators compare what is
// stored. So a value that is grouped or made distinct has the entries of its maps sorted first.
import { fieldCall, structCall } from '../../expressions/functions/structs.ts';
import { resolveCall } from '../../expressions/index.ts';
import { literal, type Expression } from '../../expressions/tree.ts';
import { hasType, isMap, isStruct, itemType } from '../../model/sql-type.ts';
import { reference } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { choice, project } from '../../plan/logical/nodes.ts';

/** `slot` is the first that no lambda around the value has. */
export function withSortedMaps(value: Expression, slot = 0): Expression {
  const { type } = value;
  if (!hasType(type, isMap)) return value;
  if (isStruct(type)) {
    const fields = type.fields.map((_, i) => withSortedMaps(fieldCall(value, i), slot));
    const sorted = structCall(
      type.fields.map(({ name }) => name),
      fields,
    );
    return choice(resolveCall('isnotnull', [value]), sorted, literal(null, type));
  }
  function transform(array: Expression, change: (item: Expression) => Expression): Expression {
    const item = { kind: 'variable', slot, type: itemType(array.type) } as const;
    const body = change(item);
    return resolveCall('transform', [
      array,
      { kind: 'lambda', variables: [item], body, type: body.type },
    ]);
  }
  if (!isMap(type)) return transform(value, (item) => withSortedMaps(item, slot + 1));
  const keys = resolveCall('sort_array', [resolveCall('map_keys', [value])]);
  const values = transform(keys, (key) =>
    withSortedMaps(resolveCall('get_item', [value, key]), slot + 1),
  );
  return resolveCall('map_from_arrays', [keys, values]);
}

/** The same columns, ready to be compared as whole rows. */
export function comparableRows(plan: LogicalPlan): LogicalPlan {
  const { fields } = plan;
  if (!fields.some(({ type }) => hasType(type, isMap))) return plan;
  return project(
    plan,
    fields.map((field) => withSortedMaps(reference(field))),
    fields.map(({ name }) => name),
  );
}
