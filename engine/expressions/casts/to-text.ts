import type { Integer, Value } from '../../columns/batch.ts';
import { cellText, toCell } from '../../columns/cells.ts';
import { decimalText } from '../../columns/decimals.ts';
import { shortestFloat } from '../../columns/numbers.ts';
import { isArray, isDecimal, isMap, isStruct, type SqlType } from '../../model/sql-type.ts';
import { doubleToString } from '../java/number-text.ts';

/** A value as a cast to STRING spells it. */
export function valueText(value: Value, type: SqlType): string {
  if (value === null) return 'null';
  if (type === 'number') return doubleToString(value as number);
  if (type === 'float32') return doubleToString(shortestFloat(value as number));
  if (type === 'binary') return Buffer.from(value as string, 'latin1').toString();
  if (isDecimal(type)) return decimalText(value as Integer, type.scale);
  const parts = value as Value[];
  if (isArray(type)) return `[${parts.map((item) => valueText(item, type.item)).join(', ')}]`;
  if (isStruct(type))
    return `{${type.fields.map((field, i) => valueText(parts[i]!, field.type)).join(', ')}}`;
  if (!isMap(type)) return cellText(toCell(value, type));
  const entries = (parts as Value[][]).map(
    ([key, item]) => `${valueText(key!, type.key)} -> ${valueText(item!, type.value)}`,
  );
  return `{${entries.join(', ')}}`;
}
