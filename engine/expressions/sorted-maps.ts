import { hasType, isArray, isMap, isStruct, itemType, type SqlType } from '../model/sql-type.ts';
import { fieldCall, structCall } from './functions/structs.ts';
import { resolveCall } from './index.ts';
import { literal, type Expression } from './tree.ts';

function eachItem(array: Expression, item: SqlType, slot: number): Expression {
  const variable = { kind: 'variable', slot, type: item } as const;
  const body = withSortedMaps(variable, slot + 1);
  return resolveCall('transform', [
    array,
    { kind: 'lambda', variables: [variable], body, type: item },
  ]);
}

/** The value with the entries of every map in order, so that equal maps are stored alike. */
export function withSortedMaps(value: Expression, slot = 0): Expression {
  const { type } = value;
  if (!hasType(type, isMap)) return value;
  if (isArray(type)) return eachItem(value, type.item, slot);
  if (!isStruct(type)) {
    const entries = eachItem(resolveCall('map_entries', [value]), itemType(type), slot);
    return resolveCall('map_from_entries', [resolveCall('array_sort', [entries])]);
  }
  const fields = type.fields.map((_, i) => withSortedMaps(fieldCall(value, i), slot));
  const sorted = structCall(
    type.fields.map(({ name }) => name),
    fields,
  );
  return resolveCall('if', [resolveCall('isnull', [value]), literal(null, type), sorted]);
}
