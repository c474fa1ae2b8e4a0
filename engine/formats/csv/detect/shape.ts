import { isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import type { Dialect, Layout } from '../reading.ts';
import { countHeaderRows, joinHeader } from './header-rows.ts';
import {
  columnNames,
  commonNames,
  headerVotes,
  isUnitsRow,
  judgeHeader,
  type HeaderVerdict,
} from './header.ts';
import { share, usualWidth, type SampleRow } from './sample.ts';

/** The parts of a table's top. */
export interface Shape extends Pick<
  Layout,
  'names' | 'width' | 'headerWidth' | 'headerRows' | 'isRagged'
> {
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

const isRuled = ({ cells, filled }: SampleRow) =>
  cells.every((cell) => /^\s*(:?[-=_+]+:?)?\s*$/.test(cell)) &&
  (filled > 1 || /[-=_]{3}/.test(cells.join('')));

/** Whether rows are lists of any length, such as shopping baskets, and so have no header. */
export function isRagged(rows: SampleRow[]): boolean {
  const [first, ...rest] = rows;
  if (!first || rows.some((row) => row.isFaulty) || commonNames(first) > 0) return false;
  const usual = usualWidth(rows);
  const widths = new Set(rows.map(({ cells }) => cells.length));
  const longer = rows.filter(({ cells }) => cells.length > usual).length;
  // One row that is too long is more likely broken.
  const isUneven =
    widths.size >= 3 &&
    share(rows, ({ cells }) => cells.length === usual) <= (longer > 1 ? 0.75 : 0.5);
  // Titles and prose have a space after a comma.
  const isProse = rows.some(({ cells }) => cells.some((cell) => cell.startsWith(' ')));
  const hasHeader = rows.slice(0, 8).some((row, i) => headerVotes(row, rows.slice(i + 1)).yes > 0);
  return (
    isUneven &&
    !isProse &&
    !hasHeader &&
    rest.some(({ cells }) => cells.length > first.cells.length)
  );
}

/** Takes apart some rows, of which the first is the table's first. */
export function detectShape(rows: SampleRow[], dialect: Dialect, options: ReadOptions): Shape {
  const first = rows[0]!;
  const isCurrent = !isFirstRules(options);
  const sound = rows.slice(1).filter((row) => row.filled > 0 && !row.isFaulty);
  const rule =
    isCurrent &&
    options.header !== 'false' &&
    sound[0] &&
    isRuled(sound[0]) &&
    /[-=_]{2}/.test(sound[0].cells.join())
      ? sound[0]
      : undefined;
  const isRemark = ({ cells }: SampleRow) =>
    isCurrent && options.comments !== 'keep' && /^#( \D|#)/.test(cells[0]!);
  const below = sound.filter((row) => row !== rule && !isRemark(row));
  const isLists = isCurrent && options.header !== 'true' && isRagged([first, ...below]);
  const isUnits = below[0] && isUnitsRow(below[0], below.slice(1));
  const detectsRows = isCurrent && !options.header && !isUnits;
  const headerRows =
    Number(options['header-rows']) ||
    (detectsRows ? countHeaderRows([first, ...below]) : undefined);
  const isHeaded = options.header ? options.header === 'true' : !!(rule ?? headerRows) || undefined;
  const verdict = isHeaded
    ? 'header'
    : isHeaded === false || isLists
      ? 'data'
      : judgeHeader(first, below, isCurrent);

  if (verdict === 'data') {
    const body = [first, ...below];
    // Where the user keeps title lines as rows, any row may be the widest.
    const widths = (options.skip || isLists ? body : [first]).map((row) => row.cells.length);
    const blanks = Array<string>(Math.max(usualWidth(body), ...widths)).fill('');
    const columns = columnsOf(blanks, body);
    return {
      ...columns,
      verdict,
      isRagged: isLists || undefined,
      header: undefined,
      units: undefined,
      dataRow: 0,
      body,
    };
  }
  const labels = [first, ...below.slice(0, (headerRows ?? 1) - 1)];
  const units = !options.header && !headerRows && isUnits ? below[0] : undefined;
  const body = below.slice(units ? 1 : labels.length - 1);
  const written = labels.length > 1 ? joinHeader(labels) : first.cells;
  const header = lacksRowName(first, body, dialect) ? ['', ...written] : written;
  const dataRow = Math.max(...[rule, units, ...labels].map((row) => rows.indexOf(row!))) + 1;
  return { ...columnsOf(header, body), verdict, header, headerRows, units, dataRow, body };
}
