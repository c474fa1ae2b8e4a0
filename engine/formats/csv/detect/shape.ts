import type { ReadOptions } from '../../../model/reading.ts';
import type { Dialect, Layout } from '../reading.ts';
import { columnNames, isUnitsRow, judgeHeader, type HeaderVerdict } from './header.ts';
import { usualWidth, type SampleRow } from './sample.ts';

/** The parts of a table's top. */
export interface Shape extends Pick<Layout, 'names' | 'width' | 'headerWidth'> {
  verdict: HeaderVerdict;
  /** The header's cells as written, if there is one. */
  header: string[] | undefined;
  units: SampleRow | undefined;
  /** The index of the first row of data. */
  dataRow: number;
  /** The well-formed rows of data. */
  body: SampleRow[];
}

const extentOf = (cells: string[]) => cells.findLastIndex((cell) => cell.trim() !== '') + 1;

/** R leaves the column of row names out of the header. */
function lacksRowName(header: SampleRow, body: SampleRow[], { delimiter }: Dialect): boolean {
  return (
    body.length > 1 &&
    body.every((row) => row.cells.length === header.cells.length + 1) &&
    body.some((row) => extentOf(row.cells) === row.cells.length) &&
    new Set(body.map((row) => row.cells[0])).size === body.length &&
    (/\s/.test(delimiter) || [header, ...body].every((row) => row.startsWithQuote))
  );
}

/** Unnamed last columns that hold nothing are only a delimiter at the end of each row. */
function columnsOf(written: string[], body: SampleRow[]) {
  const used = Math.max(1, extentOf(written), ...body.map((row) => extentOf(row.cells)));
  const names = columnNames(written).slice(0, used);
  const usual = usualWidth(body);
  const endsInDelimiter = (row: SampleRow) =>
    row.cells.length === usual && extentOf(row.cells) <= names.length;
  const width = usual > names.length && body.some(endsInDelimiter) ? usual : names.length;
  return { names, width, headerWidth: written.length };
}

/** Takes apart some rows, of which the first is the table's first. */
export function detectShape(rows: SampleRow[], dialect: Dialect, options: ReadOptions): Shape {
  const first = rows[0]!;
  const below = rows.slice(1).filter((row) => row.filled > 0 && !row.isFaulty);
  const given = options.header === 'true' ? 'header' : 'data';
  const verdict = options.header ? given : judgeHeader(first, below);

  if (verdict === 'data') {
    const body = [first, ...below];
    // Where the user keeps title lines as rows, any row may be the widest.
    const widths = (options.skip ? body : [first]).map((row) => row.cells.length);
    const blanks = Array<string>(Math.max(usualWidth(body), ...widths)).fill('');
    const columns = columnsOf(blanks, body);
    return { ...columns, verdict, header: undefined, units: undefined, dataRow: 0, body };
  }
  const [second, ...rest] = below;
  const units = !options.header && second && isUnitsRow(second, rest) ? second : undefined;
  const body = units ? rest : below;
  const header = lacksRowName(first, body, dialect) ? ['', ...first.cells] : first.cells;
  const dataRow = rows.indexOf(units ?? first) + 1;
  return { ...columnsOf(header, body), verdict, header, units, dataRow, body };
}
