// schema_of_json and schema_of_csv: the types that a document's values suggest, as the text of a schema.
import {
  arrayOf,
  decimalOf,
  isArray,
  isDecimal,
  isStruct,
  sameType,
  sqlTypeName,
  structOf,
  type SqlField,
  type SqlType,
} from '../../model/sql-type.ts';
import { MOST_DIGITS } from '../../model/type-text.ts';
import { decimalFor, isExactNumber, readDecimal } from '../decimals.ts';
import { fail, quote } from '../failure.ts';
import { fitsWidth } from '../integers.ts';
import { csvDialect, fieldReader, splitRecord } from './csv.ts';
import { isBlank, JsonNumber, JsonObject, parseJson, type Json } from './json-parse.ts';
import { leniencyOf } from './json-read.ts';
import { isSet, timeReader, type Options } from './options.ts';

function schemaText(type: SqlType): string {
  if (isArray(type)) return `ARRAY<${schemaText(type.item)}>`;
  if (!isStruct(type)) return type === 'time' ? 'TIME(6)' : sqlTypeName(type).toUpperCase();
  const quoted = (name: string) =>
    /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  return `STRUCT<${type.fields.map((field) => `${quoted(field.name)}: ${schemaText(field.type)}`).join(', ')}>`;
}

/** The least decimal that holds a number's text, if any does. */
function decimalOfDigits(text: string): SqlType | undefined {
  const read = readDecimal(text);
  if (!read) return undefined;
  const digits = String(read.digits).replace('-', '').length;
  const precision = Math.max(digits - Math.min(read.scale, 0), read.scale);
  return precision <= MOST_DIGITS ? decimalOf(precision, Math.max(read.scale, 0)) : undefined;
}

const byName = (fields: SqlField[]) =>
  structOf(fields.sort((a, b) => +(a.name > b.name) - +(a.name < b.name)));

export function merged(a: SqlType, b: SqlType): SqlType {
  if (a === 'void' || sameType(a, b)) return b;
  if (b === 'void') return a;
  if (isArray(a) && isArray(b)) return arrayOf(merged(a.item, b.item));
  if (isStruct(a) && isStruct(b)) {
    const types = new Map<string, SqlType>();
    for (const { name, type } of [...a.fields, ...b.fields])
      types.set(name, merged(types.get(name) ?? 'void', type));
    return byName([...types].map(([name, type]) => ({ name, type })));
  }
  if (![a, b].every((type) => type === 'number' || isExactNumber(type))) return 'text';
  if (!isExactNumber(a) || !isExactNumber(b)) return 'number';
  const decimals = [a, b].map(decimalFor);
  const scale = Math.max(...decimals.map((type) => type.scale));
  const precision = scale + Math.max(...decimals.map((type) => type.precision - type.scale));
  return precision <= MOST_DIGITS ? decimalOf(precision, scale) : 'number';
}

export function typeOfJson(json: Json, options: Options): SqlType {
  const inner = (part: Json) => typeOfJson(part, options);
  if (json === null || json === '') return 'void';
  if (Array.isArray(json)) return arrayOf(json.map(inner).reduce(merged, 'void'));
  if (json instanceof JsonObject)
    return byName(json.keys.map((name, i) => ({ name, type: inner(json.values[i]!) })));
  if (isSet(options, 'primitivesAsString')) return 'text';
  if (typeof json === 'boolean') return 'boolean';
  const prefersDecimal = isSet(options, 'prefersDecimal');
  if (json instanceof JsonNumber) {
    if (json.isWhole && fitsWidth(BigInt(json.text), 'integer')) return 'integer';
    return ((json.isWhole || prefersDecimal) && decimalOfDigits(json.text)) || 'number';
  }
  const isTimestamp =
    isSet(options, 'inferTimestamp') && timeReader('timestamp', options)(json) !== undefined;
  return (
    (prefersDecimal && decimalOfDigits(json.replaceAll(',', ''))) ||
    (isTimestamp ? 'timestamp' : 'text')
  );
}

/** Without the structs that have no fields, and with text, or nothing, for what was always missing. */
export function settled(type: SqlType, dropsMissing: boolean): SqlType | undefined {
  if (type === 'void') return dropsMissing ? undefined : 'text';
  if (isArray(type)) {
    const item = settled(type.item, dropsMissing);
    return item && arrayOf(item);
  }
  if (!isStruct(type)) return type;
  const fields = type.fields.flatMap(({ name, type: part }) => {
    const kept = settled(part, dropsMissing);
    return kept ? [{ name, type: kept }] : [];
  });
  return fields.length > 0 ? structOf(fields) : undefined;
}

export function schemaOfJson(text: string, options: Options): string {
  const json = isBlank(text) ? null : parseJson(text, leniencyOf(options));
  if (json === undefined) fail(`The JSON ${quote(text)} is malformed.`);
  const type = typeOfJson(json, options);
  const empty = isStruct(type)
    ? structOf([])
    : isArray(type) && isStruct(type.item)
      ? arrayOf(structOf([]))
      : 'text';
  return schemaText(settled(type, isSet(options, 'dropFieldIfAllNull')) ?? empty);
}

const CSV_TYPES: SqlType[] = ['int32', 'integer', 'number', 'date', 'time', 'timestamp', 'boolean'];

export function typeOfField(text: string | null, options: Options): SqlType {
  if (text === null) return 'text';
  const isDate =
    isSet(options, 'preferDate', true) &&
    (options.has('dateformat') || /^\d{4}-\d\d-\d\d$/.test(text));
  const fits = (type: SqlType) =>
    (type !== 'date' || isDate) && fieldReader(type, options)(text) !== undefined;
  const type = CSV_TYPES.find(fits) ?? 'text';
  const decimal =
    type !== 'int32' && type !== 'integer' && /^[+-]?\d+\.?$/.test(text) && decimalOfDigits(text);
  return decimal && isDecimal(decimal) ? decimal : type;
}

export function schemaOfCsv(text: string, options: Options): string {
  const fields = splitRecord(text, csvDialect(options, 'read'));
  return schemaText(
    structOf(fields.map((field, i) => ({ name: `_c${i}`, type: typeOfField(field, options) }))),
  );
}
