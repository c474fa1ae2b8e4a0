import type { StoredTable } from '../stored/stored-table.ts';
import { writeCsv } from '../csv/write/csv.ts';
import { writeJson } from '../json/write.ts';
import type { ExportOptions } from '../writing/options.ts';
import { writeParquet } from '../parquet/write.ts';
import { zipParts } from './parts.ts';
import { writeXlsx } from '../xlsx/write.ts';

interface Format {
  extension: string;
  contentType: string;
  write(table: StoredTable, options: ExportOptions): AsyncIterable<Uint8Array>;
}

const FORMATS = {
  csv: { extension: 'csv', contentType: 'text/csv; charset=utf-8', write: writeCsv },
  json: { extension: 'json', contentType: 'application/json', write: writeJson },
  parquet: {
    extension: 'parquet',
    contentType: 'application/vnd.apache.parquet',
    write: writeParquet,
  },
  xlsx: {
    extension: 'xlsx',
    contentType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    write: writeXlsx,
  },
  parts: { extension: 'zip', contentType: 'application/zip', write: zipParts },
} satisfies Record<string, Format>;

export type ExportFormat = keyof typeof FORMATS;

export const EXPORT_FORMATS: Record<ExportFormat, Omit<Format, 'write'>> = FORMATS;

/** The whole table, streamed. A refusal comes before the first chunk. */
export function exportTable(
  table: StoredTable,
  format: ExportFormat,
  options: ExportOptions = {},
): AsyncIterable<Uint8Array> {
  return FORMATS[format].write(table, options);
}
