// Files that hold several tables, one below another.
import { StagelightError } from '../../../model/errors.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import type { Dialect, Text } from '../reading.ts';
import { commonNames, headerVotes } from './header.ts';
import { sampleRows, type TextSample, type SampleRow } from './sample.ts';

const MOST_ROWS = 5000;
const MOST_CAPTIONS = 3;
const GAP = /\n[ \t,;|]*\r?\n/;

export interface TablePlace {
  /** Offsets of its header, and of whatever follows the table; none for the last. */
  start: number;
  end?: number;
  /** The lines above its header. */
  lines: number;
}

/** The header of a block of rows, below any captions, if at least `least` rows of values follow it. */
export function headerOf(block: SampleRow[], least: number): SampleRow | undefined {
  const at = block.findIndex((row) => row.filled > 1);
  const body = block.slice(at + 1);
  if (at < 0 || at > MOST_CAPTIONS || body.length < least) return undefined;
  const { yes, no } = headerVotes(block[at]!, body);
  if (yes + no === 0)
    return commonNames(block[at]!) >= Math.max(2, block[at]!.filled / 2) ? block[at] : undefined;
  // Below a gap in one table, a row with a stray word would look the same.
  const isData = (row: SampleRow) => headerVotes(row, body).no > 0;
  return yes > 0 && no === 0 && body.slice(0, least).every(isData) ? block[at] : undefined;
}

/** The tables at the top of a file, if there are several. Blank rows part them. */
export function findTables(sample: TextSample, dialect: Dialect): TablePlace[] {
  if (!GAP.test(sample.bytes.toString('latin1', sample.start, sample.end))) return [];
  const rows = sampleRows(sample, dialect, MOST_ROWS);
  const blocks: SampleRow[][] = [];
  const linesAbove = new Map<SampleRow, number>();
  let lines = 0;
  rows.forEach((row, i) => {
    if (row.filled > 0 && !rows[i - 1]?.filled) blocks.push([]);
    if (row.filled > 0) blocks.at(-1)!.push(row);
    linesAbove.set(row, lines);
    lines += row.lines;
  });

  const tables: TablePlace[] = [];
  let previous: SampleRow | undefined;
  blocks.forEach((block, i) => {
    const header = headerOf(block, previous ? 1 : 2);
    if (!header) return;
    // A caption may stand apart from its table.
    const first =
      previous && blocks[i - 1]!.every((row) => row.filled === 1) ? blocks[i - 1]![0]! : block[0]!;
    const isSame = header.cells.join() === previous?.cells.join();
    const isStrayRow =
      previous &&
      header.cells.length === previous.cells.length &&
      commonNames(header) === 0 &&
      headerVotes(header, block.slice(1)).yes < 2 &&
      !header.cells.some((cell) => cell && previous!.cells.includes(cell));
    if (first === header && (isSame || isStrayRow)) return;
    if (previous) tables.at(-1)!.end = first.start;
    tables.push({ start: header.start, lines: linesAbove.get(header)! });
    previous = header;
  });
  return tables.length > 1 ? tables : [];
}

/** Of several tables, the one that was asked for, or else the largest. */
export function chooseTable(text: Text, tables: TablePlace[], { table }: ReadOptions): number {
  if (Number(table) > Math.max(1, tables.length)) {
    const message = `${text.name} has no table ${table!}: it holds ${Math.max(1, tables.length)}.`;
    throw new StagelightError('invalid-input', message);
  }
  const sizes = tables.map(({ start, end = text.size }) => end - start);
  return table ? Number(table) - 1 : sizes.indexOf(Math.max(...sizes));
}
