// JSON and CSV inside a value. This file has the options that their functions share, and the text of
// dates and times under those options.
import type { Integer, Value } from '../../columns/batch.ts';
import { dayOfTimestamp, formatDate, formatTime, timestampOf } from '../../columns/calendar.ts';
import { isMap, isStruct, type SqlType } from '../../model/sql-type.ts';
import { conversion } from '../conversions.ts';
import type { Call } from '../entry.ts';
import { refuse } from '../failure.ts';
import { formatWithPattern } from '../java/date-format.ts';
import { parseWithPattern } from '../java/date-parse.ts';
import { natively } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { fixedArgument, literalText } from '../type-rules.ts';

/** By their names in lower case. */
export type Options = ReadonlyMap<string, string>;

/** The options that a function takes, each with the values that it may have. */
export type OptionRules = Record<string, RegExp>;

export const FLAG = /^(true|false)$/i;
export const ANY_TEXT = /^/;

export const TIME_OPTIONS: OptionRules = {
  dateFormat: ANY_TEXT,
  timeFormat: ANY_TEXT,
  timestampFormat: ANY_TEXT,
  timestampNTZFormat: ANY_TEXT,
  timeZone: /^(UTC|GMT|Z|\+00:00)$/,
  locale: /^en(-US)?$/,
};

export const READING_OPTIONS: OptionRules = {
  ...TIME_OPTIONS,
  mode: /^(PERMISSIVE|FAILFAST)$/i,
  columnNameOfCorruptRecord: ANY_TEXT,
};

/** A constant map of options as literals, each name and then its value. One that is not in `rules` is refused. */
export function optionLiterals(
  name: string,
  map: Expression | undefined,
  rules: OptionRules,
): Expression[] {
  if (!map) return [];
  const { type } = map;
  if (!isMap(type) || [type.key, type.value].some((part) => part !== 'text' && part !== 'void'))
    refuse(`The options of ${name} are a map of text, such as map('dateFormat', 'dd/MM/yyyy').`);
  const entries = (fixedArgument(map, `The options of ${name}`) ?? []) as [string, string | null][];
  return entries.flatMap(([key, value]) => {
    const known = Object.keys(rules).find((option) => option.toLowerCase() === key.toLowerCase());
    if (!known)
      refuse(
        `The option ${key} of ${name} is not supported. It takes ${Object.keys(rules).join(', ')}.`,
      );
    if (value === null || !rules[known]!.test(value))
      refuse(`The value ${value} of the option ${known} is not supported.`);
    return [literal(key, 'text'), literal(value, 'text')];
  });
}

/** What `optionLiterals` gave, from `first` on among a call's arguments. */
export function optionsOf({ args }: Pick<Call, 'args'>, first: number): Options {
  const options = new Map<string, string>();
  for (let i = first; i < args.length; i += 2)
    options.set(literalText(args[i])!.toLowerCase(), literalText(args[i + 1])!);
  return options;
}

/** The Spark spelling of a call whose options start at `first`. */
export const withOptions = (name: string, first: number) => (args: string[], call: Call) => {
  const map = args.length > first ? [`map(${args.slice(first).join(', ')})`] : [];
  return natively(name)([...args.slice(0, first), ...map], call);
};

export function isSet(options: Options, name: string, fallback = false): boolean {
  const value = options.get(name.toLowerCase());
  return value === undefined ? fallback : value.toLowerCase() === 'true';
}

export const failsFast = (options: Options) => options.get('mode')?.toUpperCase() === 'FAILFAST';

const PATTERN_OPTIONS = new Map<SqlType, string>([
  ['date', 'dateformat'],
  ['time', 'timeformat'],
  ['timestamp', 'timestampformat'],
  ['timestamp_ntz', 'timestampntzformat'],
]);

const ZONED = /:[\d.]+\s*[a-z+-]/i;

export const isTemporal = (type: SqlType) => PATTERN_OPTIONS.has(type);

/** Reads a date, a time or a timestamp; undefined if the text is none. */
export function timeReader(type: SqlType, options: Options): (text: string) => Value | undefined {
  const pattern = options.get(PATTERN_OPTIONS.get(type)!);
  if (pattern === undefined) {
    const cast = conversion('text', type)!;
    return (text) => (type === 'timestamp_ntz' && ZONED.test(text) ? undefined : cast(text));
  }
  return (text) => {
    const micros = parseWithPattern(text, pattern);
    return type === 'date' && micros !== undefined ? dayOfTimestamp(micros) : micros;
  };
}

export function timeWriter(type: SqlType, options: Options): (value: Integer) => string {
  const given = options.get(PATTERN_OPTIONS.get(type)!);
  if (given === undefined && type === 'date') return (days) => formatDate(days as number);
  if (given === undefined && type === 'time') return (micros) => formatTime(micros as number);
  const pattern = given ?? `yyyy-MM-dd'T'HH:mm:ss.SSS${type === 'timestamp' ? 'XXX' : ''}`;
  return (value) =>
    formatWithPattern(type === 'date' ? timestampOf(value as number) : value, pattern);
}

/** The position of the field that gets the text of a record which misfits; -1 if there is none. */
export function corruptField(type: SqlType, options: Options): number {
  const name = options.get('columnnameofcorruptrecord') ?? '_corrupt_record';
  return isStruct(type)
    ? type.fields.findIndex((field) => field.name === name && field.type === 'text')
    : -1;
}
