import { columnLength, type Column } from '../../columns/batch.ts';
import { valueAt } from '../../columns/values.ts';
import { StagelightError } from '../../model/errors.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { schemaOf, storedBatches, type StoredTable } from '../stored/stored-table.ts';
import { rowRange } from '../writing/row-range.ts';
import { zip } from '../writing/zip.ts';
import { valueAsText, columnLetters, STYLES, textCell, valueCell } from './write-cells.ts';
import { DECLARATION, SPREADSHEET, workbookFiles } from './write-package.ts';

// Excel's limits. Every sheet spends one row on the header.
const SHEET_ROWS = 1_048_575;
const SHEET_COLUMNS = 16_384;
const CELL_CHARACTERS = 32_767;

const CHUNK_CHARACTERS = 2 ** 18;
const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

function refuse(problem: string): never {
  throw new StagelightError('limit-exceeded', `${problem} Choose CSV, JSON or Parquet instead.`);
}

function firstOverlongRow(column: Column, { type }: SqlField): number {
  if (column.kind !== 'text' && column.kind !== 'list') return -1;
  for (let row = 0; row < columnLength(column); row++) {
    if (column.kind === 'text') {
      const { offsets } = column.dictionary;
      const code = column.codes[row]!;
      if (offsets[code + 1]! - offsets[code]! <= CELL_CHARACTERS) continue;
    }
    if (valueAsText(valueAt(column, row), type).length > CELL_CHARACTERS) return row;
  }
  return -1;
}

/** Looks through the whole table first, since a download cannot be refused once it has begun. */
function requireFit(table: StoredTable): void {
  if (table.fields.length > SHEET_COLUMNS) {
    refuse(`The result has ${table.fields.length} columns, and Excel takes ${SHEET_COLUMNS}.`);
  }
  let rowsBefore = 0;
  for (const batch of storedBatches(table)) {
    for (const [i, field] of schemaOf(table).entries()) {
      const row = firstOverlongRow(batch.columns[i]!, field);
      if (row < 0) continue;
      const place = `Row ${rowsBefore + row + 1} of the column ${field.name}`;
      refuse(
        `${place} is longer than the ${CELL_CHARACTERS} characters that a cell of Excel holds.`,
      );
    }
    rowsBefore += batch.length;
  }
}

function columnWidth({ name, type }: SqlField, index: number): string {
  const least = type === 'timestamp' || type === 'text' ? 20 : 13;
  const width = Math.min(Math.max(name.length + 2, least), 50);
  return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`;
}

function* sheet(table: StoredTable, start: number, end: number): Generator<string> {
  const fields = schemaOf(table);
  const letters = fields.map((_, i) => columnLetters(i));
  const header = fields.map(({ name }, i) => textCell(`${letters[i]}1`, name, STYLES.header));
  const widths = fields.length > 0 ? `<cols>${fields.map(columnWidth).join('')}</cols>` : '';
  let xml = `${DECLARATION}<worksheet xmlns="${SPREADSHEET}">${FROZEN_HEADER}${widths}`;
  xml += `<sheetData><row r="1">${header.join('')}</row>`;
  let line = 1;
  for (const { length, columns } of rowRange(table, start, end)) {
    for (let row = 0; row < length; row++) {
      xml += `<row r="${++line}">`;
      for (let i = 0; i < fields.length; i++) {
        xml += valueCell(letters[i]! + line, valueAt(columns[i]!, row), fields[i]!.type);
      }
      xml += '</row>';
      if (xml.length < CHUNK_CHARACTERS) continue;
      yield xml;
      xml = '';
    }
  }
  yield `${xml}</sheetData></worksheet>`;
}

/** Rows past what one sheet holds go on to further sheets. */
export async function* writeXlsx(table: StoredTable): AsyncGenerator<Uint8Array> {
  requireFit(table);
  const sheets = Array.from(
    { length: Math.max(Math.ceil(table.rows / SHEET_ROWS), 1) },
    (_, i) => () => sheet(table, i * SHEET_ROWS, (i + 1) * SHEET_ROWS),
  );
  yield* zip(workbookFiles(sheets));
}
