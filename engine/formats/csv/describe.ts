import { SCALAR_TYPES, type ScalarType } from '../../model/data-type.ts';
import type { ColumnSummary, ReadingSummary, ReadSetting } from '../../model/reading.ts';
import { REPAIRED_UTF8 } from './code-pages.ts';
import { Trait } from './kernel/shared.as.ts';
import { readingNotices } from './notices/index.ts';
import { counted } from './notices/wording.ts';
import { givenType, MARK_NAMES } from './options.ts';
import type { Reading, Source } from './reading.ts';
import { columnTraits } from './values/typing.ts';

type Labels = Record<string, string>;

const ENCODINGS: Labels = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16, little-endian',
  'utf-16be': 'UTF-16, big-endian',
  'windows-1252': 'Western (Windows-1252)',
  'iso-8859-15': 'Western (ISO 8859-15)',
  macintosh: 'Western (Mac Roman)',
  cp850: 'Western (DOS 850)',
  'windows-1250': 'Central European (Windows-1250)',
  'iso-8859-2': 'Central European (ISO 8859-2)',
  'windows-1251': 'Cyrillic (Windows-1251)',
  'koi8-r': 'Cyrillic (KOI8-R)',
  'windows-1253': 'Greek (Windows-1253)',
  'windows-1254': 'Turkish (Windows-1254)',
  'windows-1255': 'Hebrew (Windows-1255)',
  'windows-1256': 'Arabic (Windows-1256)',
  'windows-1257': 'Baltic (Windows-1257)',
  shift_jis: 'Japanese (Shift JIS)',
  'euc-jp': 'Japanese (EUC-JP)',
  gb18030: 'Simplified Chinese (GB 18030)',
  big5: 'Traditional Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
  [REPAIRED_UTF8]: 'UTF-8 mixed with Windows-1252',
};
const FORMATS = { csv: 'A table', lines: 'Lines of text' };
const DELIMITERS = {
  comma: 'Comma',
  semicolon: 'Semicolon',
  tab: 'Tab',
  bar: 'Bar',
  space: 'Space',
  none: 'None (one column)',
};
const QUOTES = { double: 'Double quote', single: 'Single quote', none: 'None' };
const ESCAPES = { double: 'Doubled', backslash: 'After a backslash' };
const DECIMALS = { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' };
const ORDERS = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };
const TYPES = Object.fromEntries(SCALAR_TYPES.map((type) => [type, type]));

const nameOf = (mark: string) =>
  Object.keys(MARK_NAMES).find((name) => MARK_NAMES[name] === mark) ?? mark;

const HAS_MARK = Trait.FractionIfPoint | Trait.FractionIfComma | Trait.NotPoint | Trait.NotComma;
const HAS_ORDER = Trait.NotDmy | Trait.NotMdy | Trait.NotYmd | Trait.EitherOrder;

function choice(
  key: string,
  label: string,
  value: string,
  labels: Labels,
): Omit<ReadSetting, 'given'> {
  const display = Object.hasOwn(labels, value) ? labels[value]! : value;
  const choices = Object.entries({ ...labels, [value]: display }).map(([value, label]) => ({
    value,
    label,
  }));
  return { key, label, value, display, choices };
}

function lineCount(key: string, label: string, count: number): Omit<ReadSetting, 'given'> {
  return { key, label, value: String(count), display: count ? counted(count, 'line') : 'None' };
}

function tableSettings({ options, fields }: Reading, source: Source): Omit<ReadSetting, 'given'>[] {
  const { dialect, spellings, traits } = source;
  const spellingOf = (shown: number) =>
    spellings.find((_, i) => fields[i]!.type !== 'text' && traits[i]! & shown);
  const decimal = (spellingOf(HAS_MARK) ?? spellings[0]!).decimal;
  const order = options.dates ?? spellingOf(HAS_ORDER)?.order ?? 'ymd';
  const marks = [
    choice('delimiter', 'Delimiter', nameOf(dialect.delimiter), DELIMITERS),
    choice('quote', 'Quote', nameOf(dialect.quote), QUOTES),
    choice('escape', 'Quotes in a field', dialect.escape ? 'backslash' : 'double', ESCAPES),
  ];
  return [
    ...(source.workbook ? [] : marks),
    choice('header', 'Header', String(source.hasHeader), { true: 'First row', false: 'None' }),
    lineCount('skip', 'Skipped above', source.skippedLines),
    lineCount('footer', 'Skipped below', source.footerLines + (source.totals?.lines ?? 0)),
    choice('decimal', 'Decimal mark', decimal === ',' ? 'comma' : 'point', DECIMALS),
    choice('dates', 'Date order', order, ORDERS),
    choice('trim', 'Spaces around text', String(dialect.trim), { false: 'Kept', true: 'Trimmed' }),
    choice('empty-rows', 'Empty rows', options['empty-rows'] ?? 'skip', {
      skip: 'Skipped',
      keep: 'Kept',
    }),
    choice('bad-rows', 'Broken rows', options['bad-rows'] ?? 'fail', {
      fail: 'Stop the read',
      skip: 'Skipped',
    }),
  ];
}

function describeSpelling(reading: Reading, column: number): string | undefined {
  const { type } = reading.fields[column]!;
  const traits = columnTraits(reading, column);
  const { decimal, order } = reading.sources[0]!.spellings[column]!;
  const [currency] = reading.columns[column]!.currencies;
  const parts = [
    traits & HAS_ORDER && ORDERS[order].toLowerCase(),
    traits & HAS_MARK && decimal === ',' && 'decimal comma',
    traits & Trait.Percent && 'percentages',
    currency && `in ${currency}`,
  ];
  return (type !== 'text' && parts.filter(Boolean).join(', ')) || undefined;
}

function describeColumn(reading: Reading, column: number): ColumnSummary {
  const { name, type } = reading.fields[column]!;
  const given = givenType(reading.options, name) !== undefined;
  const setting = { ...choice(`type.${name}`, name, type, TYPES), given };
  return { name, type: type as ScalarType, spelling: describeSpelling(reading, column), setting };
}

/** Each decision about a table, and how to change it. Of several files, the first speaks for all. */
export function describeReading(reading: Reading): ReadingSummary {
  const { options, sources, fields } = reading;
  const [source] = sources as [Source];
  const { workbook } = source;
  const sheets = Object.fromEntries(workbook?.sheets.map((sheet) => [sheet, sheet]) ?? []);
  const settings = [
    workbook
      ? choice('sheet', 'Sheet', workbook.sheet, sheets)
      : choice('encoding', 'Encoding', source.encoding, ENCODINGS),
    ...(workbook ? [] : [choice('format', 'Read as', options.format ?? 'csv', FORMATS)]),
    ...(options.format === 'lines' ? [] : tableSettings(reading, source)),
  ];
  return {
    files: sources.map(({ name, size }) => ({ name, bytes: size })),
    settings: settings.map((setting) => ({ ...setting, given: setting.key in options })),
    columns: fields.map((_, column) => describeColumn(reading, column)),
    notices: readingNotices(reading, [...fields.keys()]),
    rows: reading.rows,
    badRows: sources.reduce((sum, { faults }) => sum + (faults.broken?.count ?? 0), 0),
  };
}
