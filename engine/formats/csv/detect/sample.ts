import { decodeText } from '../code-pages.ts';
import type { Dialect } from '../reading.ts';
import { RecordScanner } from '../scan/record-scanner.ts';
import type { Lines } from '../scan/text-file.ts';
import { parseCell, type ParsedCell } from '../values/cell.ts';

/** Some whole lines of a file, from `start` in their buffer on. */
export interface TextSample extends Lines {
  start: number;
  decoding: string;
}

export interface SampleRow {
  cells: string[];
  /** How many cells hold more than spaces. */
  filled: number;
  start: number;
  next: number;
  lines: number;
  /** Its quotes do not pair up. */
  isFaulty: boolean;
  isUnclosed: boolean;
  hasQuotes: boolean;
  startsWithQuote: boolean;
}

const MOST_CELLS = 20_000;

export function sampleRows(sample: TextSample, dialect: Dialect, most: number): SampleRow[] {
  const { bytes, end, isLast, decoding } = sample;
  const record = new RecordScanner(dialect);
  const rows: SampleRow[] = [];
  let left = most;
  let total = 0;
  for (let start = sample.start; start < end && left > 0; start = record.next) {
    if (!record.scan(bytes, start, end, isLast || left === most)) break;
    const cells: string[] = [];
    let filled = 0;
    for (let i = 0; i < record.count; i++) {
      const isPlain = decoding === 'utf-8' && !record.escaped[i];
      const cell = isPlain
        ? bytes.toString('utf8', record.starts[i], record.ends[i])
        : decodeText(record.value(bytes, i), decoding);
      cells.push(cell);
      if (cell.trim() !== '') filled++;
    }
    const { next, lines, hasQuotes, isUnclosed } = record;
    if (isUnclosed && filled === 0) filled = cells.push(dialect.quote);
    const startsWithQuote = record.count > 0 && record.isQuoted(bytes, 0);
    const isFaulty = isUnclosed || record.hasStrayQuote;
    rows.push({
      cells,
      filled,
      start,
      next,
      lines,
      isFaulty,
      isUnclosed,
      hasQuotes,
      startsWithQuote,
    });
    if (filled > 0 && !isComment(cells)) left--;
    if ((total += cells.length) > MOST_CELLS && most - left > 2) break;
  }
  return rows;
}

export function isComment(cells: string[]): boolean {
  return /^(#|\/\/|```)/.test(cells[0] ?? '');
}

const parsedRows = new WeakMap<SampleRow, ParsedCell[]>();

export function parsedCells(row: SampleRow): ParsedCell[] {
  let cells = parsedRows.get(row);
  if (!cells) parsedRows.set(row, (cells = row.cells.map(parseCell)));
  return cells;
}

export function isValue(cell: ParsedCell | undefined): boolean {
  return cell?.kind === 'number' || cell?.kind === 'date' || cell?.kind === 'boolean';
}

/** The commonest number of cells; of equally common ones, the first met. */
export function usualWidth(rows: SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}

export const share = <T>(items: T[], test: (item: T) => unknown) =>
  items.length && items.filter(test).length / items.length;

export const withContent = (rows: SampleRow[]) => rows.filter((row) => row.filled > 0);
