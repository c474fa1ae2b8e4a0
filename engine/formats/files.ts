// Files as a table, whatever their format: opening them, and what can be shown of them without a run.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Batch } from '../columns/batch.ts';
import { batchCells } from '../columns/cells.ts';
import { sliceBatch } from '../columns/select.ts';
import type { Cell } from '../model/data-type.ts';
import { StagelightError } from '../model/errors.ts';
import { parseKey } from '../model/read-options.ts';
import { choice, control } from '../model/read-settings.ts';
import type { ReadingSummary, ReadOptions } from '../model/reading.ts';
import type { OpenContext } from './csv/containers/unpack.ts';
import { describeReading as describeText } from './csv/describe.ts';
import { checkColumnCount } from './csv/detect/layout.ts';
import { listed } from './csv/notices/wording.ts';
import { findTexts, tableOfTexts } from './csv/open.ts';
import { checkUsed } from './csv/options.ts';
import type { InputFile, Reading as TextReading, Text } from './csv/reading.ts';
import { badRows, previewRows } from './csv/scan/reference-reader.ts';
import { columnKey } from './csv/table.ts';
import { WHOLE } from './json/read/layout.ts';
import { openJson, writeBrokenLines } from './json/read/open.ts';
import type { JsonReading } from './json/read/reading.ts';
import { namesOf } from './json/read/shape.ts';
import { jsonSource } from './json/read/source.ts';
import { openParquet, type ParquetReading } from './parquet/read/open.ts';
import { parquetSource } from './parquet/read/source.ts';
import type { TableSource } from './source.ts';
import { describeTyped } from './typed/reading.ts';

/** How some files are read as one table. */
export type Reading = TextReading | ParquetReading | JsonReading;

const FORMAT_NAMES = { parquet: 'Parquet', json: 'JSON', text: 'a text table' };
const COMMON_SETTINGS = ['format', 'include', 'unused', 'rules'];
const SETTINGS = {
  parquet: COMMON_SETTINGS,
  json: [
    ...COMMON_SETTINGS,
    'records',
    'encoding',
    'bad-rows',
    'type',
    'types',
    'dates',
    'decimal',
  ],
};

function checkOneFormat([first, ...rest]: Text[]): void {
  const other = rest.find(({ format }) => format !== first!.format);
  if (!other) return;
  const [a, b] = [first!, other].map(
    ({ name, format }) => `${name} is ${FORMAT_NAMES[format ?? 'text']}`,
  );
  const message = `${a} and ${b}, so they cannot be one table. To leave one out, set include@${other.name}=false.`;
  throw new StagelightError('invalid-input', message);
}

function withIdleSettings(reading: ParquetReading | JsonReading): Reading {
  const { format, options } = reading;
  const idle = Object.keys(options).filter(
    (key) => !SETTINGS[format].includes(parseKey(key).setting),
  );
  if (idle.length === 0) return reading;
  const message = `These read settings do nothing for ${FORMAT_NAMES[format]}: ${listed(idle)}.`;
  const notice = { code: 'settings-ignored', message };
  const notices = [...reading.notices, notice];
  if (format === 'parquet') return { ...reading, notices };
  return { ...reading, notices, layoutNotices: [...reading.layoutNotices, notice] };
}

/** Finds out how to read some files as one table. Their content tells the format. */
export async function openFiles(
  files: InputFile[],
  options: ReadOptions,
  context: OpenContext,
): Promise<Reading> {
  const found = await findTexts(files, options, context);
  const format = found.texts.find((text) => text.format)?.format;
  const isEmpty = ({ size }: Text) => size === 0;
  if (!format || found.texts.every(isEmpty)) return tableOfTexts(files, found, options, context);

  const texts = found.texts.filter((text) => !isEmpty(text));
  checkOneFormat(texts);
  const empty = found.texts.filter(isEmpty).map(({ name }) => ({ name, reason: 'empty' as const }));
  const request = { files, options, leftOut: [...found.leftOut, ...empty] };
  const reading =
    format === 'json' ? openJson(texts, request, context.limits) : openParquet(texts, request);
  checkColumnCount('The table', reading.fields.length, context.limits.columns);
  // A column of JSON may yet appear.
  if (options.unused !== 'ignore' && reading.rows !== undefined)
    checkSettingsUsed(reading, options);
  return withIdleSettings(reading);
}

/** Refuses a setting for a column or a file that the table does not have. */
export function checkSettingsUsed(reading: Reading, options: ReadOptions): void {
  const read = reading.format ? reading.parts : reading.sources;
  checkUsed(options, reading.fields, [...read, ...reading.leftOut]);
}

/** Equal for readings that give equal values in that column. */
export function keyOfColumn(reading: Reading, column: number): string {
  return reading.format ? `${reading.key} ${column}` : columnKey(reading, column);
}

export function describeReading(reading: Reading): ReadingSummary {
  if (!reading.format) return describeText(reading);
  const format = (labels: Record<string, string>) =>
    choice('format', 'Read as', reading.format, labels);
  if (reading.format === 'parquet') return describeTyped(reading, [format({ parquet: 'Parquet' })]);
  const { options, parts, records, skipped } = reading;
  const own = new Set(namesOf(reading.shape));
  const summary = describeTyped(
    reading,
    [
      format({ json: 'JSON', lines: 'Lines of text' }),
      ...(records === undefined
        ? []
        : [
            {
              key: 'records',
              label: 'Rows from',
              value: records,
              display: records === WHOLE ? 'The whole object' : records,
            },
          ]),
      ...(parts.some(({ layout }) => layout === 'lines')
        ? [control('bad-rows', options['bad-rows'] ?? 'fail')]
        : []),
    ],
    (name) => own.has(name),
  );
  return { ...summary, badRows: skipped?.count ?? 0 };
}

const PREVIEW_SPLIT_BYTES = 2 ** 20;

export function previewCells(reading: Reading, count: number): Cell[][] {
  if (!reading.format) return batchCells(previewRows(reading, count), reading.fields);
  const source: TableSource<{ kind: 'text'; reading: Reading }> =
    reading.format === 'json' ? jsonSource : parquetSource;
  const scan = { columns: [...reading.fields.keys()], filters: [], limit: count };
  const rows: Cell[][] = [];
  const push = (batch: Batch) => {
    for (const row of batchCells(sliceBatch(batch, 0, count - rows.length), reading.fields))
      rows.push(row);
  };
  for (const split of source.splits({ kind: 'text', reading }, scan, PREVIEW_SPLIT_BYTES))
    if (rows.length < count) source.read(split, scan, { push });
  return rows;
}

export async function writeBadRows(reading: Reading, path: string): Promise<void> {
  if (!reading.format) return pipeline(badRows(reading), createWriteStream(path));
  if (reading.format === 'json') return writeBrokenLines(reading, path);
  throw new StagelightError('invalid-request', 'No rows of a Parquet file are ever skipped.');
}
