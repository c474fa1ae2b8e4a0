// from_csv and to_csv: one record, by the rules of Spark's CSV, in which a backslash escapes a quote.
// Files are read by formats/csv, whose dialect is found from the file.
import type { Integer, Value } from '../../columns/batch.ts';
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
import { conversion, valueText } from '../conversions.ts';
import { decimalOfText } from '../decimals.ts';
import { fail, quote } from '../failure.ts';
import { bigDecimalText } from '../java/number-text.ts';
import {
  ANY_TEXT,
  corruptField,
  failsFast,
  FLAG,
  isSet,
  isTemporal,
  timeReader,
  timeWriter,
  type OptionRules,
  type Options,
} from './options.ts';

const SEPARATOR = /^([^\\]+|\\t)$/;

export const CSV_OPTIONS: OptionRules = {
  sep: SEPARATOR,
  delimiter: SEPARATOR,
  quote: /^.$/,
  escape: /^.$/,
  nullValue: ANY_TEXT,
  ignoreLeadingWhiteSpace: FLAG,
  ignoreTrailingWhiteSpace: FLAG,
};

export function csvDialect(options: Options, use: 'read' | 'write') {
  const [trimsStart, trimsEnd] = ['Leading', 'Trailing'].map((side) =>
    isSet(options, `ignore${side}WhiteSpace`, use === 'write'),
  );
  return {
    separator: (options.get('sep') ?? options.get('delimiter') ?? ',').replace('\\t', '\t'),
    quote: options.get('quote') ?? '"',
    escape: options.get('escape') ?? '\\',
    missing: options.get('nullvalue') ?? '',
    trimsStart,
    trimsEnd,
  };
}

type Dialect = ReturnType<typeof csvDialect>;

const isSpace = (text: string, at: number) => text.charCodeAt(at) <= 32;

function trimmed(text: string, { trimsStart, trimsEnd }: Dialect): string {
  let [start, end] = [0, text.length];
  while (trimsStart && start < end && isSpace(text, start)) start++;
  while (trimsEnd && start < end && isSpace(text, end - 1)) end--;
  return text.slice(start, end);
}

function fieldEnd(text: string, from: number, { separator }: Dialect): number {
  const at = text.indexOf(separator, from);
  return at < 0 ? text.length : at;
}

/** The field whose quote opens at `start`, and where it ends. A stray quote makes the quotes part of it. */
function quotedField(text: string, start: number, dialect: Dialect): [string, number] {
  const { quote: mark, escape } = dialect;
  let value = '';
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at]!;
    if (character === escape && (text[at + 1] === mark || text[at + 1] === escape))
      value += text[++at];
    else if (character !== mark) value += character;
    else {
      const end = fieldEnd(text, at + 1, dialect);
      const rest = text.slice(at + 1, end);
      return [rest.trim() === '' ? value : mark + value + mark + rest, end];
    }
  }
  return [value, text.length];
}

export function splitRecord(text: string, dialect: Dialect): (string | null)[] {
  const fields: (string | null)[] = [];
  for (let at = 0; at <= text.length; at += dialect.separator.length) {
    while (dialect.trimsStart && isSpace(text, at) && !text.startsWith(dialect.separator, at)) at++;
    let field: string;
    if (text[at] === dialect.quote) [field, at] = quotedField(text, at, dialect);
    else field = trimmed(text.slice(at, (at = fieldEnd(text, at, dialect))), dialect);
    const isEmpty = field === '' && text[at - 1] !== dialect.quote;
    fields.push(isEmpty || field === dialect.missing ? null : field);
  }
  return fields;
}

const JAVA_DOUBLE =
  /^\s*([+-]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?=[dDfF]?\s*$)))[dDfF]?\s*$/;

/** Gives undefined for a misfit. */
export function fieldReader(type: SqlType, options: Options): (text: string) => Value | undefined {
  if (isTemporal(type)) return timeReader(type, options);
  if (isDecimal(type)) return (text) => decimalOfText(text.replaceAll(',', ''), type);
  const convert = conversion('text', type, true) ?? (() => null);
  if (isFloating(type)) {
    return (text) => {
      const number = /^-?Inf$/.test(text) ? text : JAVA_DOUBLE.exec(text)?.[1];
      return number === undefined ? undefined : convert(number);
    };
  }
  const form = isWhole(type) ? /^[+-]?\d+$/ : type === 'boolean' ? FLAG : ANY_TEXT;
  return (text) => (form.test(text) ? convert(text) : undefined);
}

export function csvReader(type: StructType, options: Options): (text: string) => Value {
  const dialect = csvDialect(options, 'read');
  const corrupt = corruptField(type, options);
  const readers = type.fields
    .filter((_, i) => i !== corrupt)
    .map((field) => fieldReader(field.type, options));
  return (text) => {
    const fields = splitRecord(text, dialect);
    const read = readers.map((reader, i) =>
      typeof fields[i] === 'string' ? reader(fields[i]) : null,
    );
    const isFaulty = fields.length !== readers.length || read.includes(undefined);
    if (isFaulty && failsFast(options)) fail(`The record ${quote(text)} does not fit the schema.`);
    const values = read.map((value) => value ?? null);
    return corrupt < 0 ? values : values.toSpliced(corrupt, 0, isFaulty ? text : null);
  };
}

function fieldWriter(type: SqlType, options: Options, missing: string): (value: Value) => string {
  const inner = (part: SqlType) => fieldWriter(part, options, missing);
  const list = (texts: (string | null)[]) =>
    texts
      .map((text, i) =>
        text === null && missing === ''
          ? ''
          : (i > 0 || text === null ? ' ' : '') + (text ?? missing),
      )
      .join();
  const textOf = (write: (value: Value) => string, value: Value) =>
    value === null ? null : write(value);
  if (isArray(type)) {
    const write = inner(type.item);
    return (value) => `[${list((value as Value[]).map((item) => textOf(write, item)))}]`;
  }
  if (isStruct(type)) {
    const writers = type.fields.map((field) => inner(field.type));
    return (value) => `{${list((value as Value[]).map((part, i) => textOf(writers[i]!, part)))}}`;
  }
  if (isMap(type)) {
    const [key, item] = [inner(type.key), inner(type.value)];
    const entry = ([k, v]: Value[]) =>
      `${key(k!)} ->${v === null && missing === '' ? '' : ` ${textOf(item, v!) ?? missing}`}`;
    return (value) => `{${(value as Value[][]).map(entry).join(', ')}}`;
  }
  if (isDecimal(type)) return (value) => bigDecimalText(value as Integer, type.scale);
  return isTemporal(type)
    ? (timeWriter(type, options) as (value: Value) => string)
    : (value) => valueText(value, type);
}

/** Gives the writer of one field, as it stands at some place in a record. */
export function csvFieldWriter(options: Options) {
  const dialect = csvDialect(options, 'write');
  const { separator, quote: mark, escape, missing } = dialect;
  const quotesAll = isSet(options, 'quoteAll');
  const special = [separator, mark, '\n', '\r'];
  const field = (given: string, isFirst: boolean) => {
    const text = trimmed(given, dialect);
    const isPlain =
      text !== '' &&
      !(isFirst && text.startsWith('#')) &&
      !special.some((part) => text.includes(part));
    if (isPlain && !quotesAll) return text;
    return (
      mark +
      Array.from(text, (one) => (one === mark || one === escape ? escape + one : one)).join('') +
      mark
    );
  };
  const nothing = quotesAll ? field(missing, false) : missing;
  return (type: SqlType, place: number): ((value: Value) => string) => {
    const write = fieldWriter(type, options, missing);
    return (value) => (value === null ? nothing : field(write(value), place === 0));
  };
}

export function csvWriter(type: StructType, options: Options): (values: Value[]) => string | null {
  const { separator } = csvDialect(options, 'write');
  const writerOf = csvFieldWriter(options);
  const writers = type.fields.map((field, i) => writerOf(field.type, i));
  return (values) => values.map((value, i) => writers[i]!(value)).join(separator) || null;
}
