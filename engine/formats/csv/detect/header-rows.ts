// Headers of several rows, such as years above `units,revenue`.
import { headerVotes, valueKinds } from './header.ts';
import { isValue, parsedCells, type SampleRow } from './sample.ts';

const MOST_ROWS = 3;

const hasRepeats = ({ cells, filled }: SampleRow) =>
  new Set(cells.map((cell) => cell.trim()).filter(Boolean)).size < filled;
const hasGaps = ({ cells, filled }: SampleRow) => filled < cells.length;

/** Whether a row has a label, and no value, above every column of values. */
function isLabels(row: SampleRow, body: SampleRow[]): boolean {
  const { yes, no } = headerVotes(row, body);
  const columns = valueKinds(body, row.cells.length).filter(Boolean).length;
  return no === 0 && yes >= 2 && yes >= columns - 1;
}

/** How many of the rows make the header, if several do. One of them alone would not name every column. */
export function countHeaderRows(rows: SampleRow[]): number | undefined {
  for (let count = MOST_ROWS; count > 1; count--) {
    const [header, body] = [rows.slice(0, count), rows.slice(count)];
    const [first, last] = [header[0]!, header.at(-1)!];
    if (body.length === 0 || !isLabels(last, body)) continue;
    const isAbove = (row: SampleRow) =>
      row.cells.length === last.cells.length &&
      row.filled > 1 &&
      row.cells.join() !== last.cells.join() &&
      (hasRepeats(row) || hasGaps(row) || headerVotes(row, body).no === 0);
    const isDataAbove = header
      .slice(1, -1)
      .some((row) => headerVotes(row, body).no > 0 && !hasRepeats(row));
    const lacksName = last.cells.some((cell, i) => !cell.trim() && body[0]!.cells[i]?.trim());
    const isYears = hasRepeats(first) && parsedCells(last).some(isValue);
    const needsBoth =
      isYears || hasRepeats(last) || (lacksName && (hasRepeats(first) || hasGaps(first)));
    if (needsBoth && !isDataAbove && header.slice(0, -1).every(isAbove)) return count;
  }
  return undefined;
}

/** Each column's labels, from the top down. A label above a group stands for the blanks after it. */
export function joinHeader(rows: SampleRow[]): string[] {
  const last = rows.at(-1)!;
  const groups = rows.map(() => '');
  return Array.from({ length: Math.max(...rows.map(({ cells }) => cells.length)) }, (_, column) => {
    const labels = rows.map((row, level) => {
      const label = row.cells[column]?.trim() ?? '';
      if (label) groups.fill('', level).fill(label, level, level + 1);
      return label || (row !== last && last.cells[column]?.trim() ? groups[level]! : '');
    });
    return [...new Set(labels)].filter(Boolean).join(' ');
  });
}
