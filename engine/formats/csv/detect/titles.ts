import type { Dialect } from '../reading.ts';
import { countHeaderRows } from './header-rows.ts';
import { commonNames, headerVotes } from './header.ts';
import {
  isComment,
  isValue,
  parsedCells,
  usualWidth,
  withContent,
  type SampleRow,
} from './sample.ts';
import { isRagged } from './shape.ts';

/** One phrase, perhaps padded with delimiters. `,value` is a header with an unnamed index. */
const isCaption = ({ filled, cells }: SampleRow) =>
  filled === 1 && (cells[0]!.trim() !== '' || cells.length > 2);

/** Whether some rows are a header and data like that of `body`. */
function isDataOf([header, ...data]: SampleRow[], body: SampleRow[]): boolean {
  const isLikeBody = (row: SampleRow) => headerVotes(row, body).yes === 0;
  return data.length > 1 && !isLikeBody(header!) && data.every(isLikeBody);
}

/** Whether `rows[at]` is a header, and everything above it is titles and export details. */
function isHeaderBelowTitles(rows: SampleRow[], at: number): boolean {
  const row = rows[at]!;
  const width = row.cells.length;
  const above = withContent(rows.slice(0, at)).filter((other) => !isComment(other.cells));
  const isSetApart = rows[at - 1]!.filled === 0;
  const couldBeTitle = (other: SampleRow) =>
    other.filled < row.filled || (isSetApart && (other.filled <= 2 || above.length <= 2));
  if (row.filled < Math.min(2, width) || !above.every(couldBeTitle)) return false;

  const body = withContent(rows.slice(at + 1));
  const bodyWidth = usualWidth(body.slice(0, 12));
  if (body.length > 0 && Math.abs(bodyWidth - width) > 1) return false;
  const { yes, no } = headerVotes(row, body);
  // Over one column, only a name set apart from the titles and above values is clearly a header.
  if (width === 1)
    return yes > 0 && bodyWidth === 1 && !above.some((other) => parsedCells(other).some(isValue));
  if (yes <= no && parsedCells(row).some(isValue)) return false;
  const setsWidth = body.length > 0 ? bodyWidth >= width : isSetApart;
  const isNarrower = (other: SampleRow) => setsWidth && other.cells.length < width;
  if (above.every((other) => isCaption(other) || isNarrower(other))) return true;

  // What lies above is as wide as this row, and so could be the top of the same table.
  const isRepeat = above.some((other) => other.cells.join() === row.cells.join());
  if (yes === 0 || no > 0 || isRepeat) return false;
  const isFullest = above.every((other) => other.filled < row.filled);
  return isFullest || (above.length < body.length && !isDataOf(above, body));
}

/** Whether the first row, though full, only groups the columns that the second names. */
function isGroupNames([groups, names, ...rest]: SampleRow[]): boolean {
  if (!groups || !names || names.filled !== groups.cells.length) return false;
  if ([groups, names].some((row) => parsedCells(row).some(isValue))) return false;
  const isDistinct = ({ cells }: SampleRow) => new Set(cells).size === cells.length;
  const { yes, no } = headerVotes(names, withContent(rest));
  if (yes === 0 || no > 0 || !isDistinct(names)) return false;
  return commonNames(names) > commonNames(groups) + 1 || (yes > 1 && !isDistinct(groups));
}

/** A `#` line is a header, such as `# of rooms,street`, if it fits the table and no other does. */
function isRemark(rows: SampleRow[], at: number, width: number): boolean {
  const { cells } = rows[at]!;
  if (!isComment(cells)) return false;
  if (cells.length !== width) return true;
  const [next, ...rest] = withContent(rows.slice(at + 1));
  if (!next || !/^(# |##|```)/.test(cells[0]!)) return false;
  return width === 1 || isComment(next.cells) || headerVotes(next, rest).yes > 0;
}

/** The header below a title that has more delimiters than the table, such as "Monday, March 4, 2024". */
function headerBelowProse(rows: SampleRow[], top: number): number {
  const isProse = ({ cells }: SampleRow) => cells.slice(1).every((cell) => cell.startsWith(' '));
  const at = rows.findIndex((row, i) => i >= top && row.filled > 0 && !isProse(row));
  const body = withContent(rows.slice(at + 1));
  if (at <= top || body.length === 0 || usualWidth(body) !== rows[at]!.cells.length) return top;
  const { yes, no } = headerVotes(rows[at]!, body);
  // A header may have a space after each comma too, but then it is as wide as its rows.
  const isOtherWidth = rows[top]!.cells.length !== rows[at]!.cells.length;
  const isHeader = yes > 0 || (isOtherWidth && commonNames(rows[at]!) > 0);
  return no === 0 &&
    isHeader &&
    (isOtherWidth ||
      headerVotes(rows[top]!, body).no > 0 ||
      commonNames(rows[at]!) > commonNames(rows[top]!))
    ? at
    : top;
}

/** The index of the table's first row, below any titles, comments and blank lines; -1 if none. */
export function firstTableRow(rows: SampleRow[], dialect: Dialect, isCurrent: boolean): number {
  if (isCurrent && isRagged(withContent(rows)) && !isComment(rows[0]!.cells))
    return rows.findIndex((row) => row.filled > 0);
  const plain = rowBelowTitles(rows, dialect);
  if (plain < 0 || !isCurrent) return plain;
  const top = headerBelowProse(rows, plain);
  // Names that repeat need the labels above them.
  const startsHeader = (at: number) =>
    at >= 0 && !isComment(rows[at]!.cells) && at + (countHeaderRows(rows.slice(at)) ?? 0) > top;
  return [top - 2, top - 1].find(startsHeader) ?? top;
}

function rowBelowTitles(rows: SampleRow[], { delimiter }: Dialect): number {
  const filled = withContent(rows);
  const width = usualWidth(filled.filter((row) => !isComment(row.cells))) || usualWidth(filled);
  const couldBeFirst = (row: SampleRow, at: number) =>
    row.filled > 0 && !(delimiter === ' ' ? isComment(row.cells) : isRemark(rows, at, width));
  const top = rows.findIndex(couldBeFirst);
  if (top < 0 || rows[top]!.isUnclosed) return top;
  const { filled: most } = rows[top]!;
  if (isGroupNames(rows.slice(top))) return top + 1;
  if (filled.length === rows.length && rows.every((row) => row.filled <= most)) return top;
  const header = rows.findLastIndex(
    (row, at) => at > top && couldBeFirst(row, at) && isHeaderBelowTitles(rows, at),
  );
  if (header >= 0 || width < 2) return Math.max(top, header);

  // Without a header to go by, only lines of one phrase are titles.
  const isTitle = (row: SampleRow) =>
    row.filled === 0 || (row.cells.length === 1 && !isValue(parsedCells(row)[0]));
  return Math.max(
    top,
    rows.findIndex((row, at) => at >= top && !isTitle(row)),
  );
}
