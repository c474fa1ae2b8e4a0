import { SCALAR_TYPES } from '../../model/data-type.ts';
import { choice, control, controls } from '../../model/read-settings.ts';
import type {
  ColumnSummary,
  FileSummary,
  ReadingSummary,
  ReadSetting,
} from '../../model/reading.ts';
import { Trait } from './kernel/shared.as.ts';
import { readingNotices } from './notices/index.ts';
import { columnOption, givenType, MARK_NAMES } from './options.ts';
import type { Reading, Source } from './reading.ts';
import { columnTraits, hasOpenDecimal, hasOpenOrder } from './values/typing.ts';

const TYPES = Object.fromEntries(SCALAR_TYPES.map((type) => [type, type]));

const nameOf = (mark: string) =>
  Object.keys(MARK_NAMES).find((name) => MARK_NAMES[name] === mark) ?? mark;
const decimalName = (mark: string) => (mark === ',' ? 'comma' : 'point');

const HAS_MARK = Trait.FractionIfPoint | Trait.FractionIfComma | Trait.NotPoint | Trait.NotComma;
const HAS_ORDER = Trait.NotDmy | Trait.NotMdy | Trait.NotYmd | Trait.EitherOrder;

function describeFile({ options }: Reading, source: Source): FileSummary {
  const { name, size, workbook, recast, dialect, headerRows, tables } = source;
  const marks = {
    delimiter: recast?.setting ?? nameOf(dialect.delimiter),
    quote: nameOf(dialect.quote),
    escape: dialect.escape ? 'backslash' : 'double',
  };
  const table = {
    ...(!workbook && marks),
    header: String(source.hasHeader),
    ...(headerRows && { 'header-rows': String(headerRows) }),
    ...(tables && { table: String(tables.chosen) }),
    skip: String(source.skippedLines),
    footer: String(source.footerLines + (source.totals?.lines ?? 0)),
    trim: String(dialect.trim),
  };
  const layout: Record<string, string> = {
    ...(workbook ? { sheet: workbook.sheet } : { encoding: source.encoding }),
    ...(options.format !== 'lines' && !recast?.columns && table),
  };
  return { name, bytes: size, layout, sheets: workbook?.sheets };
}

/** The settings that hold for all of a table's files. */
function tableValues({ options, fields }: Reading, source: Source): Record<string, string> {
  const { spellings, traits, workbook, recast } = source;
  const format = recast?.columns ? 'log' : (options.format ?? 'csv');
  const spellingOf = (shown: number, kind: 'decimal' | 'dates') =>
    spellings.find((_, i) => {
      const { name, type } = fields[i]!;
      return type !== 'text' && traits[i]! & shown && !columnOption(options, kind, name);
    });
  const table = {
    decimal: decimalName((spellingOf(HAS_MARK, 'decimal') ?? spellings[0]!).decimal),
    dates: options.dates ?? spellingOf(HAS_ORDER, 'dates')?.order ?? 'ymd',
    'empty-rows': options['empty-rows'] ?? 'skip',
    'bad-rows': options['bad-rows'] ?? 'fail',
  };
  return {
    ...((!workbook || options.format === 'lines') && { format }),
    ...(format !== 'csv' && { pattern: options.pattern ?? '' }),
    ...(options.format !== 'lines' && table),
  };
}

function describeSpelling(reading: Reading, column: number): string | undefined {
  const { type } = reading.fields[column]!;
  const traits = columnTraits(reading, column);
  const { decimal, order } = reading.sources[0]!.spellings[column]!;
  const [currency] = reading.columns[column]!.currencies;
  const parts = [
    traits & HAS_ORDER && control('dates', order).display.toLowerCase(),
    traits & HAS_MARK && decimal === ',' && 'decimal comma',
    traits & Trait.Percent && 'percentages',
    currency && `in ${currency}`,
  ];
  return (type !== 'text' && parts.filter(Boolean).join(', ')) || undefined;
}

/** Offered where some value would be read otherwise, and where the user has chosen. */
function spellingSetting(reading: Reading, column: number): ReadSetting | undefined {
  const { name, type } = reading.fields[column]!;
  const kind = type === 'date' || type === 'timestamp' ? 'dates' : 'decimal';
  const given = columnOption(reading.options, kind, name) !== undefined;
  const open = reading.sources.filter(({ traits }) =>
    kind === 'dates' ? hasOpenOrder(traits[column]!) : hasOpenDecimal(traits[column]!),
  );
  // Where files differ, the one that took its mark for thousands is the likelier to be wrong.
  const readsThousands = ({ traits, spellings }: Source) =>
    !!(traits[column]! & Trait.FractionIfComma) === (spellings[column]!.decimal === '.');
  const source = open.find(readsThousands) ?? open[0];
  if (
    !given &&
    (!source || type === 'text' || source.marks?.[source.fieldOf[column]!]?.hasNumberCells)
  )
    return undefined;
  const { decimal, order } = (source ?? reading.sources[0]!).spellings[column]!;
  const setting = control(kind, kind === 'dates' ? order : decimalName(decimal));
  const label = `${kind === 'dates' ? 'Dates' : 'Decimals'} in ${name}`;
  return { ...setting, key: `${kind}.${name}`, label, given };
}

function describeColumn(reading: Reading, column: number): ColumnSummary {
  const { name, type } = reading.fields[column]!;
  const given = givenType(reading.options, name) !== undefined;
  return {
    name,
    type,
    spelling: describeSpelling(reading, column),
    setting: { ...choice(`type.${name}`, name, type, TYPES), given },
    spellingSetting: spellingSetting(reading, column),
  };
}

/** Each decision about a table, and how to change it. */
export function describeReading(reading: Reading): ReadingSummary {
  const { options, sources, fields, leftOut } = reading;
  const files = sources.map((source) => describeFile(reading, source));
  const settings = controls(
    { ...files[0]!.layout, ...tableValues(reading, sources[0]!) },
    files[0],
  );
  return {
    files,
    leftOut,
    settings: settings.map((setting) => ({ ...setting, given: setting.key in options })),
    columns: fields.map((_, column) => describeColumn(reading, column)),
    notices: readingNotices(reading, [...fields.keys()]),
    rows: reading.rows,
    badRows: sources.reduce((sum, { faults }) => sum + (faults.broken?.count ?? 0), 0),
  };
}
