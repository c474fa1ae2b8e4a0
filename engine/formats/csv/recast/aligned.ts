// Columns lined up with spaces, whose values may hold spaces too.
import { StagelightError } from '../../../model/errors.ts';
import { decodeText, encodeText } from '../code-pages.ts';
import { DELIMITERS } from '../detect/dialect.ts';
import { isValue, share } from '../detect/sample.ts';
import { SEPARATOR, UNMATCHED } from '../recast-lines.ts';
import { parseCell } from '../values/cell.ts';
import { cutsEvenly, type Recast } from './recast.ts';

/** Positions that are blank in every line, from the first to after the last. */
type Gutter = [from: number, to: number];

const RULED = /^[-=+_ ]+$/;
/** A line with one value may be a title or a note, which have no other fields. */
const ONLY_FIRST = new RegExp(`^([^${SEPARATOR}]*)${SEPARATOR}+$`);
const MOST_TITLES = 3;

/** A line's cells, or undefined if a value runs across a gutter. */
function cutLine(line: string, gutters: Gutter[]): string[] | undefined {
  const cells: string[] = [];
  let start = 0;
  for (const [from, to] of gutters) {
    // A value longer than any that was seen may reach into the gutter, from either side.
    const gap = line.slice(from, to).padEnd(to - from);
    const at = gap.includes('  ') ? gap.indexOf('  ') : gap.lastIndexOf(' ');
    if (at < 0) return undefined;
    cells.push(line.slice(start, (start = from + at)).trim());
  }
  return [...cells, line.slice(start).trim()];
}

function guttersOf(lines: string[]): Gutter[] {
  const length = Math.max(...lines.map((line) => line.trimEnd().length));
  const isBlank = (at: number) => lines.every((line) => (line[at] ?? ' ') === ' ');
  const outline = Array.from({ length }, (_, at) => (isBlank(at) ? ' ' : 'x')).join('');
  const all = Array.from(outline.matchAll(/(?<=x) +(?=x)/g), ({ 0: gap, index }): Gutter => [
    index,
    index + gap.length,
  ]);
  const rows = lines.map((line) => cutLine(line, all)!);
  const holdsNumbers = (column: number) =>
    share(rows, (row) => parseCell(row[column]!).kind === 'number') > 0.6;
  const isPadded = (at: number) =>
    lines.some((line) => line[at - 1] === ' ' || line[at + 1] === ' ');
  // One blank in line may be chance, as between a date and its time, so it takes more to show a column.
  return all.filter(([from, to], i) => {
    const isNamed = rows[0]![i + 1] !== '';
    const isFilled = share(rows, (row) => row[i + 1]) > 0.5;
    return to - from > 1
      ? isNamed || isFilled
      : isNamed && isFilled && isPadded(from) && (holdsNumbers(i) || holdsNumbers(i + 1));
  });
}

/** The gutters of the table below any titles. */
function findGutters(lines: string[]): Gutter[] {
  const unruled = lines.filter((line) => !RULED.test(line));
  const isPhrase = (line: string) => !/\S {2}/.test(line.trim());
  const titles = Math.min(
    MOST_TITLES,
    unruled.findIndex((line) => !isPhrase(line)),
  );
  // The last line may be a note or a count of rows.
  const table = isPhrase(unruled.at(-1) ?? '') ? unruled.slice(0, -1) : unruled;
  const trials = Array.from({ length: titles + 1 }, (_, top) => table.slice(top))
    .filter((rest) => rest.length >= 2)
    .map(guttersOf);
  return trials.reduce((best, trial) => (trial.length > best.length ? trial : best), []);
}

/** `name` is that of a file which the user says has such columns. */
export function alignedColumns(lines: string[], name?: string): Recast | undefined {
  if (!name) {
    const trimmed = lines.map((line) => line.trim());
    const unruled = trimmed.filter((line) => !RULED.test(line));
    if (unruled.length < 3 || share(unruled, (line) => line.includes('  ')) <= 0.5)
      return undefined;
    const words = new Set(trimmed.map((line) => line.replace(/"[^"]*"/g, 'x').split(/ +/).length));
    if (words.size === 1 || DELIMITERS.some((mark) => cutsEvenly(lines, mark))) return undefined;
  }
  const gutters = findGutters(lines);
  if (gutters.length === 0 && name) {
    throw new StagelightError(
      'invalid-input',
      `The first lines of ${name} have no columns that line up.`,
    );
  }
  const rows = lines.flatMap((line) => cutLine(line, gutters) ?? []);
  if (
    !name &&
    (gutters.length === 0 || (gutters.length < 2 && !rows.some((cell) => isValue(parseCell(cell)))))
  )
    return undefined;

  const convertLine = (line: string) =>
    RULED.test(line)
      ? ''
      : (cutLine(line, gutters)?.join(SEPARATOR).replace(ONLY_FIRST, '$1') ?? UNMATCHED + line);
  const convert: Recast['convert'] = (bytes, { decoding }) => {
    const text = decodeText(Buffer.from(bytes, 'latin1'), decoding);
    return encodeText(text.replace(/[^\r\n\ufeff]+/g, convertLine), decoding).toString('latin1');
  };
  return {
    setting: 'aligned',
    delimiter: SEPARATOR,
    quote: '',
    form: `columns at ${gutters.map(([, to]) => to + 1).join(', ')}`,
    convert,
  };
}
