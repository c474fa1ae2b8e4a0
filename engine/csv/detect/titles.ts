import { headerVotes } from './header.ts';
import { isComment, isValue, parsedCells, usualWidth, type SampleRow } from './sample.ts';

const isCaption = (row: SampleRow) =>
  row.filled === 1 && (row.cells[0]!.trim() !== '' || row.cells.length > 2);

/** Whether `rows[at]` is a header, and everything above it is titles and export details. */
function isHeaderBelowTitles(rows: SampleRow[], at: number): boolean {
  const row = rows[at]!;
  const above = rows.slice(0, at).filter((other) => other.filled > 0 && !isComment(other.cells));
  const isSetApart = rows[at - 1]!.filled === 0;
  const couldBeTitle = (other: SampleRow) =>
    other.filled < row.filled || (isSetApart && other.filled <= 2);
  if (row.filled < 2 || !above.every(couldBeTitle)) return false;

  const body = rows.slice(at + 1).filter((other) => other.filled > 0);
  const width = row.cells.length;
  if (body.length > 0 && Math.abs(usualWidth(body.slice(0, 12)) - width) > 1) return false;
  const { yes, no } = headerVotes(row, body);
  const isClear = yes > no;
  if (!isClear && parsedCells(row).some(isValue)) return false;
  const isNarrower = (other: SampleRow) =>
    other.cells.length < width && (body.length > 0 ? usualWidth(body) >= width : isSetApart);
  if (above.every((other) => isCaption(other) || isNarrower(other))) return true;
  // What lies above is as wide as this row, so it may be the table itself.
  return (
    isClear &&
    no === 0 &&
    (isSetApart
      ? above.join() !== '' && above[0]!.cells.join() !== row.cells.join()
      : !above.some(
          (other) => !isCaption(other) && other.filled > 2 && other.filled >= row.filled - 1,
        ))
  );
}

/** The index of the table's first row, below any titles, comments and blank lines. */
export function firstTableRow(rows: SampleRow[]): number {
  const filled = rows.filter((row) => row.filled > 0);
  const width = usualWidth(filled.filter((row) => !isComment(row.cells)));
  const isRemark = (row: SampleRow, i: number) => {
    if (!isComment(row.cells) || width === 0) return false;
    if (row.cells.length !== width || /^(# |##|```)/.test(row.cells[0]!) === false)
      return row.cells.length !== width;
    const next = rows.slice(i + 1).filter((other) => other.filled > 0);
    return (
      !next[0] ||
      width === 1 ||
      isComment(next[0].cells) ||
      headerVotes(next[0], next.slice(1)).yes > 0
    );
  };
  let first = rows.findIndex((row, i) => row.filled > 0 && !isRemark(row, i));
  if (first < 0)
    return Math.max(
      0,
      rows.findIndex((row) => row.filled > 0),
    );

  const top = first;
  for (let at = top + 1; at < rows.length; at++) {
    if (isHeaderBelowTitles(rows, at)) first = at;
  }
  if (first > top || width < 2) return first;
  // Without a header to go by, only lines of one phrase are titles.
  const isTitle = (row: SampleRow) =>
    row.filled === 0 || (row.cells.length === 1 && !isValue(parsedCells(row)[0]));
  return Math.max(
    top,
    rows.findIndex((row, i) => i >= top && !isTitle(row)),
  );
}
