import { toCell } from '../columns/cells.ts';
import type { StoredTable } from '../formats/stored/stored-table.ts';
import type { Histogram } from '../model/api/results.ts';
import type { Cell, DataType } from '../model/data-type.ts';
import { StagelightError } from '../model/errors.ts';
import { typeOfWord } from '../model/sql-type.ts';
import { fieldAt, type ResultQuery } from './result-query.ts';

const BINNED: DataType[] = ['number', 'integer', 'date', 'timestamp'];
const SECOND = 1e6;
const DAY = 86_400 * SECOND;
const CLOCK_WIDTHS = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 10_800, 21_600, 43_200, 86_400];

type Ask = (table: StoredTable, query: ResultQuery) => Promise<Cell[][]>;

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
function roundWidth(least: number): number {
  const exponent = Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((one) => one >= least)!;
}

function widthFor(type: DataType, least: number): number {
  if (type === 'number') return roundWidth(least || 1);
  if (type !== 'timestamp') return roundWidth(Math.max(1, least));
  const seconds = CLOCK_WIDTHS.find((width) => width * SECOND >= least);
  return seconds ? seconds * SECOND : roundWidth(least / DAY) * DAY;
}

/** Dates are binned as days, and timestamps as microseconds. */
const SINCE_1970: Partial<Record<DataType, (column: string) => string>> = {
  date: (column) => `datediff(${column}, DATE '1970-01-01')`,
  timestamp: (column) => `timestampdiff('microsecond', DATE '1970-01-01', ${column})`,
};

/** Counts a column's values in at most `most` bins with round edges, by two queries on the engine. */
export async function histogramOf(table: StoredTable, column: number, most: number, ask: Ask) {
  const { name, type } = fieldAt(table.fields, column);
  if (!BINNED.includes(type)) {
    const message = `A histogram needs numbers, dates or timestamps, and ${name} is ${type}.`;
    throw new StagelightError('invalid-request', message);
  }
  const value = SINCE_1970[type]?.(`c${column}`) ?? `c${column}`;
  const over = (select: string, rest: string, values: Record<string, number>) => {
    const numbers = Object.entries({ ...values, largest: Number.MAX_VALUE });
    const finite = `SELECT CAST(${value} AS DOUBLE) AS x FROM input`;
    const sql = `SELECT ${select} FROM (${finite}) WHERE abs(x) <= :largest ${rest}`;
    const params = numbers.map(([key, value]) => [key, { type: 'number', value }] as const);
    return ask(table, { sql, params: Object.fromEntries(params) });
  };

  const [range] = await over('min(x), max(x), count(*)', '', {});
  const [min, max, present] = range as [number, number, number];
  const histogram: Histogram = { bins: [], missing: table.rows - present };
  if (present === 0) return histogram;

  // Narrower than this, neighbouring edges would be the same double.
  const finest = Math.max(Math.abs(min), Math.abs(max)) * 1e-12;
  const gaps = most - 1;
  const width = widthFor(
    type,
    max === min && finest < 1 ? 0 : Math.max(max / gaps - min / gaps, finest),
  );
  // 0.3 / 0.1 is just under 3, yet 0.3 belongs in the bin that starts at 0.3.
  const [times, per] = width < 1 ? [Math.round(1 / width), 1] : [1, width];
  const nudge = type === 'number' ? 1e-9 : 0;
  const binOf = (x: number) => Math.floor((x * times) / per + nudge);
  const edge = (bin: number) => toCell((bin * per) / times, typeOfWord(type));

  const select = 'floor(x * :times / :per + :nudge), count(*)';
  const counts = new Map(
    (await over(select, 'GROUP BY 1', { times, per, nudge })) as [number, number][],
  );
  for (let bin = binOf(min); bin <= binOf(max); bin++) {
    histogram.bins.push({ from: edge(bin), to: edge(bin + 1), rows: counts.get(bin) ?? 0 });
  }
  return histogram;
}
