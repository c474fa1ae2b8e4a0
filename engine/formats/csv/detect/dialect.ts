import type { ReadOptions } from '../../../model/reading.ts';
import { markOf } from '../options.ts';
import type { Dialect } from '../reading.ts';
import { parseCell } from '../values/cell.ts';
import {
  isComment,
  isValue,
  parsedCells,
  sampleRows,
  share,
  usualWidth,
  type TextSample,
  type SampleRow,
} from './sample.ts';

const ROWS = 40;
/** The last is Hive's. */
export const DELIMITERS = [',', ';', '\t', '|', '\x01'];

interface Trial {
  dialect: Dialect;
  /** Without blank lines and comments. */
  rows: SampleRow[];
  width: number;
  score: number;
}

/** Scores a dialect by how regular a table it makes, and how little it leaves unexplained. */
function tryDialect(sample: TextSample, dialect: Dialect): Trial {
  const filled = sampleRows(sample, dialect, ROWS).filter((row) => row.filled > 0);
  const uncommented = filled.filter((row) => !isComment(row.cells));
  const rows = uncommented.length > filled.length / 10 ? uncommented : filled;
  const width = usualWidth(rows.filter((row) => row.cells.length > 1)) || 1;
  const fits = (row: SampleRow) => row.cells.length === width && !row.isFaulty;
  const regularity = share(rows, (row) => row.cells.length > 1) + share(rows, fits);
  const cells = rows.filter((row) => !row.hasQuotes).flatMap((row) => row.cells);
  const leftovers =
    share(cells, (cell) => /[;\t|]|^"|,"|",/.test(cell)) * 0.6 +
    share(cells, (cell) => /,\D|\D,|,\d+,/.test(cell)) * 0.25 +
    share(rows, (row) => row.isFaulty);
  return { dialect, rows, width, score: regularity - leftovers + Math.min(width, 20) / 200 };
}

function best(trials: Trial[]): Trial | undefined {
  return trials.reduce<Trial | undefined>((a, b) => (a && a.score >= b.score ? a : b), undefined);
}

/** Whether the delimiter is only part of the values of one column, as in `1,5` or `Doe, Jane`. */
function isOneColumn({ rows, width, dialect }: Trial): boolean {
  const [first, second] = rows;
  if (width === 1 || !first) return true;
  if (first.cells.length > 1) return false;
  const split = rows.filter((row) => row.cells.length > 1);
  const body = rows.slice(rows.indexOf(split[0]!));
  if (share(body, (row) => row.cells.length > 1) < 0.6) return true;
  const isSetApart = body[0]!.start > rows[rows.indexOf(body[0]!) - 1]!.next;
  if (isSetApart || second!.start > first.next) return false;
  if (split.length === 1) return true;
  if (dialect.delimiter !== ',') return false;
  if (share(split, (row) => isValue(parseCell(row.cells.join(',')))) > 0.8) return true;
  const isProse = split.every((row) => row.cells.slice(1).every((cell) => cell.startsWith(' ')));
  return isProse && !parsedCells(split.at(-1)!).some(isValue);
}

/** Spaces divide words too, so they are a delimiter only where they make a table of values. */
function isSpacedTable({ rows, width }: Trial): boolean {
  const [first, ...rest] = rows;
  const isRegular = share(rest, (row) => row.cells.length === width) >= 0.9;
  if (!first || width === 1 || !isRegular) return false;
  if (first.cells.length !== width && !(first.hasQuotes && first.cells.length > 1)) return false;
  const body = rest.slice(0, 12);
  const holdsValues = (column: number) =>
    share(body, (row) => isValue(parsedCells(row)[column])) > 0.7;
  const columns = [...Array(width).keys()];
  if (share(body, (row) => isValue(parseCell(row.cells.join(' ')))) > 0.8) {
    // `100 200` is one number under a phrase such as "Total amount", and two under "x y".
    return columns.every(holdsValues) && !/^\p{Lu}\S* \p{Ll}/u.test(first.cells.join(' '));
  }
  return columns.some(holdsValues) || (width > 2 && rows.length > 5);
}

/** A space after every delimiter, or columns padded to line up. */
function isPadded({ rows, width }: Trial): boolean {
  const table = rows.filter((row) => row.cells.length >= width);
  const later = table.flatMap((row) => row.cells.slice(1)).filter((cell) => cell !== '');
  if (later.length > 1 && share(later, (cell) => cell.startsWith(' ')) > 0.8) return true;
  const lengths = (row: SampleRow) =>
    row.cells
      .slice(0, -1)
      .map((cell) => cell.length)
      .join();
  const isAligned =
    table.length > 3 && table.slice(2).every((row) => lengths(row) === lengths(table[1]!));
  return (
    isAligned && share(table, (row) => row.cells.some((cell) => /^ {2}| {2}$/.test(cell))) > 0.5
  );
}

function detectDelimiter(sample: TextSample, base: Dialect, text: string): Trial {
  const present = DELIMITERS.filter((mark) => mark !== base.quote && text.includes(mark));
  const trials = present.map((delimiter) => tryDialect(sample, { ...base, delimiter }));
  const marked = best(trials.filter((trial) => !isOneColumn(trial)));
  if (marked && marked.score > 1.2) return marked;
  const spaced = [false, true].map((trim) => tryDialect(sample, { ...base, delimiter: ' ', trim }));
  const hasRuns = share(spaced[0]!.rows, (row) => row.filled < row.cells.length) > 0.5;
  const table = best((hasRuns ? spaced.reverse().slice(0, 1) : spaced).filter(isSpacedTable));
  if (table && (!marked || marked.rows[0]!.cells.length === 1)) return table;
  return marked ?? tryDialect(sample, { ...base, delimiter: '' });
}

export function usualNewline({ bytes, start, end }: TextSample): Dialect['newline'] {
  const top = bytes.toString('latin1', start, Math.min(end, start + 4096));
  const count = (pattern: RegExp) => top.match(pattern)?.length ?? 0;
  return count(/\r[^\r\n]/g) > count(/\n/g) ? '\r' : '\n';
}

/** `delimiter` is the one that the user or a `sep=` line gave, if any. */
export function detectDialect(
  sample: TextSample,
  options: ReadOptions,
  delimiter?: string,
): Dialect {
  const text = sample.bytes
    .toString('latin1', sample.start, sample.end)
    .split('\n', ROWS * 4)
    .join('\n');
  const base: Dialect = {
    delimiter: delimiter ?? ',',
    quote: markOf(options.quote) ?? '"',
    escape: markOf(options.escape) === '\\' ? '\\' : '',
    trim: false,
    newline: usualNewline(sample),
  };
  let trial =
    delimiter === undefined ? detectDelimiter(sample, base, text) : tryDialect(sample, base);
  const consider = (change: Partial<Dialect>, accepts: (rival: Trial) => boolean) => {
    const rival = tryDialect(sample, { ...trial.dialect, ...change });
    if (accepts(rival)) trial = rival;
  };

  if (options.trim) trial.dialect.trim = options.trim === 'true';
  else if (delimiter === ' ') consider({ trim: true }, (rival) => rival.score > trial.score);
  else if (trial.width > 1 && isPadded(trial)) consider({ trim: true }, () => true);
  if (
    options.quote === undefined &&
    text.includes("'") &&
    !trial.rows.some((row) => row.hasQuotes)
  ) {
    consider({ quote: "'" }, ({ rows, score }) => {
      const isSound = score >= trial.score && !rows.some((row) => row.isFaulty || row.lines > 1);
      return isSound && share(rows, (row) => row.hasQuotes) >= 0.5;
    });
  }
  const { quote, delimiter: chosen } = trial.dialect;
  const hasBackslashes = [quote, chosen].some((mark) => mark && text.includes(`\\${mark}`));
  if (options.escape === undefined && hasBackslashes) {
    const faults = ({ rows, width }: Trial) =>
      rows.filter((row) => row.isFaulty || row.cells.length !== (rows[0]?.cells.length ?? width))
        .length;
    consider({ escape: '\\' }, (rival) => faults(rival) < faults(trial));
  }
  return trial.dialect;
}
