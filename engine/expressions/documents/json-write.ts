// to_json.
import type { Integer, Value } from '../../columns/batch.ts';
import {
  isArray,
  isDecimal,
  isFloating,
  isInterval,
  isMap,
  isScalar,
  isStruct,
  isWhole,
  partsOf,
  type SqlType,
} from '../../model/sql-type.ts';
import { valueText } from '../conversions.ts';
import { bigDecimalText } from '../java/number-text.ts';
import { bytesOf } from '../text/encodings.ts';
import { jsonString } from './json-parse.ts';
import { isSet, isTemporal, timeWriter, type Options } from './options.ts';

/** `indent` starts each line of the object around the value. */
type Writer = (value: Value, indent: string) => string;

/** A map's key is what Spark holds for it, as text: a date is its number of days. */
function keyText(value: Value, type: SqlType): string {
  if (value === null) return 'null';
  if (!isScalar(type))
    return `[${(value as Value[]).map((part, i) => keyText(part, partsOf(type)[isStruct(type) ? i : 0]!)).join()}]`;
  if (type === 'time') return String((value as number) * 1000);
  return isTemporal(type) || isInterval(type) ? String(value) : valueText(value, type);
}

function scalarWriter(type: SqlType, options: Options): (value: Value) => string {
  if (isDecimal(type)) return (value) => bigDecimalText(value as Integer, type.scale);
  if (isWhole(type) || type === 'boolean') return String;
  if (isFloating(type))
    return (value) => (Number.isFinite(value) ? valueText(value, type) : `"${value as number}"`);
  if (type === 'binary') return (value) => `"${bytesOf(value as string).toString('base64')}"`;
  const write = isTemporal(type)
    ? timeWriter(type, options)
    : (value: Integer) => valueText(value, type);
  return (value) => jsonString(write(value as Integer));
}

function writerOf(type: SqlType, options: Options): Writer {
  const isPretty = isSet(options, 'pretty');
  const sortsKeys = isSet(options, 'sortKeys');
  const parts = partsOf(type).map((part) => writerOf(part, options));
  const object = (members: [string, Value, Writer][], indent: string) => {
    if (sortsKeys) members.sort(([a], [b]) => +(a > b) - +(a < b));
    const inner = isPretty ? `${indent}  ` : '';
    let text = '';
    for (const [key, value, write] of members)
      text += `${text && ','}${inner}${jsonString(key)}${isPretty ? ' : ' : ':'}${write(value, inner)}`;
    return isPretty ? `{${text}${text ? indent : ' '}}` : `{${text}}`;
  };
  let write: Writer;
  if (isArray(type)) {
    write = (value, indent) => {
      const items = (value as Value[]).map((item) => parts[0]!(item, indent));
      return isPretty ? `[${items.map((item) => ` ${item}`).join()} ]` : `[${items.join()}]`;
    };
  } else if (isMap(type)) {
    write = (value, indent) =>
      object(
        (value as Value[][]).map(([key, item]) => [keyText(key!, type.key), item!, parts[1]!]),
        indent,
      );
  } else if (isStruct(type)) {
    const keepsNulls = !isSet(options, 'ignoreNullFields', true);
    write = (value, indent) => {
      const members = type.fields.map(({ name }, i): [string, Value, Writer] => [
        name,
        (value as Value[])[i]!,
        parts[i]!,
      ]);
      return object(
        members.filter((member) => keepsNulls || member[1] !== null),
        indent,
      );
    };
  } else write = scalarWriter(type, options);
  return (value, indent) => (value === null ? 'null' : write(value, indent));
}

export function jsonWriter(type: SqlType, options: Options): (value: Value) => string {
  const write = writerOf(type, options);
  return (value) => write(value, '\n');
}
