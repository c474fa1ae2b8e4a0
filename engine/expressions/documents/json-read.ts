// from_json. As in Spark, a value that misfits its type makes the nearest field around it missing.
import type { Integer, Value } from '../../columns/batch.ts';
import { MICROS_PER_SECOND } from '../../columns/calendar.ts';
import { narrowInteger } from '../../columns/values.ts';
import {
  isArray,
  isDecimal,
  isFloating,
  isMap,
  isStruct,
  isWhole,
  type SqlType,
  type StructType,
} from '../../model/sql-type.ts';
import { conversion } from '../conversions.ts';
import { decimalOfText } from '../decimals.ts';
import { fail, quote } from '../failure.ts';
import { fitsWidth } from '../integers.ts';
import { decodeBase64 } from '../text/encodings.ts';
import {
  isBlank,
  JsonNumber,
  JsonObject,
  jsonText,
  parseJson,
  type Json,
  type Leniency,
  type Wanted,
} from './json-parse.ts';
import {
  corruptField,
  failsFast,
  FLAG,
  isSet,
  isTemporal,
  timeReader,
  type OptionRules,
  type Options,
} from './options.ts';

/** Gives undefined for a misfit. */
type Reader = (json: NonNullable<Json>) => Value | undefined;

const LENIENCIES = {
  singleQuotes: 'allowSingleQuotes',
  nonNumbers: 'allowNonNumericNumbers',
  controlCharacters: 'allowUnquotedControlChars',
  leadingZeros: 'allowNumericLeadingZeros',
  bareKeys: 'allowUnquotedFieldNames',
  comments: 'allowComments',
  anyEscape: 'allowBackslashEscapingAnyCharacter',
} satisfies Required<Record<keyof Leniency, string>>;

export const syntaxOptions = (): OptionRules =>
  Object.fromEntries(['multiLine', ...Object.values(LENIENCIES)].map((name) => [name, FLAG]));

export function leniencyOf(options: Options): Leniency {
  const isDefault = (key: string) => key === 'singleQuotes' || key === 'nonNumbers';
  return Object.fromEntries(
    Object.entries(LENIENCIES).map(([key, name]) => [key, isSet(options, name, isDefault(key))]),
  );
}

function wholeOf(json: Json): Integer | undefined {
  if (!(json instanceof JsonNumber) || !json.isWhole) return undefined;
  return json.text.length < 16 ? Number(json.text) + 0 : narrowInteger(BigInt(json.text));
}

function doubleOf(json: Json): number | undefined {
  if (json instanceof JsonNumber) return Number(json.text);
  const isSpecial = typeof json === 'string' && /^(NaN|[+-]?Infinity|[+-]INF)$/.test(json);
  return isSpecial ? Number(json.replace('INF', 'Infinity')) : undefined;
}

function scalarReader(type: SqlType, options: Options): Reader {
  if (type === 'text') return (json) => (typeof json === 'string' ? json : jsonText(json));
  if (type === 'boolean') return (json) => (typeof json === 'boolean' ? json : undefined);
  if (isWhole(type)) {
    return (json) => {
      const whole = wholeOf(json);
      // Spark reads a byte that has no sign too.
      if (type === 'int8' && whole !== undefined && whole >= 128 && whole <= 255)
        return Number(whole) - 256;
      return whole !== undefined && fitsWidth(whole, type) ? whole : undefined;
    };
  }
  if (isFloating(type)) {
    return (json) => {
      const number = doubleOf(json);
      return type === 'float32' && number !== undefined ? Math.fround(number) : number;
    };
  }
  if (isDecimal(type)) {
    return (json) => {
      const text =
        json instanceof JsonNumber
          ? json.text
          : typeof json === 'string'
            ? json.replaceAll(',', '')
            : '';
      return decimalOfText(text, type);
    };
  }
  if (type === 'void') return () => null;
  const fromText =
    type === 'binary'
      ? decodeBase64
      : isTemporal(type)
        ? timeReader(type, options)
        : conversion('text', type)!;
  return (json) => {
    // Early versions of Spark wrote a date as its number of days.
    if (type === 'date' && typeof json === 'string' && /^[+-]?\d{1,9}$/.test(json))
      return fromText(json) ?? Number(json);
    if (typeof json === 'string')
      return json === '' && type !== 'binary' ? undefined : fromText(json);
    const seconds = type === 'timestamp' ? wholeOf(json) : undefined;
    return seconds === undefined
      ? undefined
      : narrowInteger(BigInt.asIntN(64, BigInt(seconds) * BigInt(MICROS_PER_SECOND)));
  };
}

function readerOf(
  type: SqlType,
  options: Options,
  onMisfit: () => void,
): (json: Json) => Value | undefined {
  const inner = (part: SqlType) => readerOf(part, options, onMisfit);
  const all = (read: ReturnType<typeof inner>, items: Json[]) => {
    const values = items.map((item) => read(item));
    return values.includes(undefined) ? undefined : (values as Value[]);
  };
  let read: Reader;
  if (isArray(type)) {
    const readItem = inner(type.item);
    read = (json) => (Array.isArray(json) ? all(readItem, json) : undefined);
  } else if (isMap(type)) {
    const readValue = inner(type.value);
    read = (json) => {
      const values = json instanceof JsonObject ? all(readValue, json.values) : undefined;
      return (
        values && [...new Map(values.map((value, i) => [(json as JsonObject).keys[i]!, value]))]
      );
    };
  } else if (isStruct(type)) read = structReader(type, inner, onMisfit);
  else read = scalarReader(type, options);
  return (json) => (json === null ? null : read(json));
}

function structReader(
  { fields }: StructType,
  inner: (type: SqlType) => (json: Json) => Value | undefined,
  onMisfit: () => void,
): Reader {
  const readers = fields.map((field) => inner(field.type));
  const positions = new Map(fields.map(({ name }, i) => [name, i]));
  return (json) => {
    if (!(json instanceof JsonObject)) return undefined;
    const values = new Array<Value>(fields.length).fill(null);
    json.keys.forEach((key, i) => {
      const at = positions.get(key);
      if (at === undefined) return;
      const value = readers[at]!(json.values[i]!);
      if (value === undefined) onMisfit();
      else values[at] = value;
    });
    return values;
  };
}

function wantedBy(type: SqlType): Wanted {
  if (isArray(type)) return wantedBy(type.item);
  return isStruct(type)
    ? new Map(type.fields.map((field) => [field.name, wantedBy(field.type)]))
    : true;
}

export function jsonReader(type: SqlType, options: Options): (text: string) => Value {
  let isFaulty: boolean;
  const read = readerOf(type, options, () => (isFaulty = true));
  const leniency = leniencyOf(options);
  const wanted = wantedBy(type);
  const wrapsObject = isArray(type) && isStruct(type.item);
  const corrupt = corruptField(type, options);
  return (text) => {
    isFaulty = false;
    const json = parseJson(text, leniency, wanted);
    if (json === undefined && isBlank(text)) return null;
    const value =
      json === undefined
        ? undefined
        : read(wrapsObject && json instanceof JsonObject ? [json] : json);
    if (value !== undefined && value !== null && !isFaulty) return value;
    if (failsFast(options))
      fail(`The JSON ${quote(text)} is malformed, or does not fit the schema.`);
    if (!isStruct(type)) return value ?? null;
    return type.fields.map((_, i) =>
      i === corrupt ? text : ((value as Value[] | undefined)?.[i] ?? null),
    );
  };
}

/** For a file, whose record is an object or an array of them. One that is neither gives a row of NULLs. */
export function jsonRecordsReader(type: StructType, options: Options) {
  let isFaulty: boolean;
  const read = readerOf(type, options, () => (isFaulty = true));
  const leniency = leniencyOf(options);
  const wanted = wantedBy(type);
  return (text: string): { rows: Value[][]; isFaulty: boolean } => {
    isFaulty = false;
    const json = parseJson(text, leniency, wanted) ?? null;
    const rows = (Array.isArray(json) ? json : [json]).map((item) => read(item));
    if (rows.every(Array.isArray)) return { rows: rows as Value[][], isFaulty };
    return { rows: [type.fields.map(() => null)], isFaulty: true };
  };
}
