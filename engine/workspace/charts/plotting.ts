import type { ChartData } from '../../model/api/results.ts';
import { isNumeric, isScalarWord, type Cell, type Field } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import { formatCount } from '../../model/figures.ts';
import type { Aggregate, Chart } from '../../model/job.ts';
import { asText, binder, type ResultQuery } from '../result-query.ts';
import { defaultAggregate } from './default-aggregate.ts';

export type Group = ChartData['groups'][number];

export interface ChartedResult {
  fields: Field[];
  rows: number;
  /** Of the job that made it. */
  source: string;
  /** Rows from the first on, `step` apart. */
  pick(count: number, step?: number): Promise<Cell[][]>;
  ask(query: ResultQuery): Promise<Cell[][]>;
}

interface Series {
  label: string;
  other?: boolean;
  /** Its value of the series column. */
  cell?: Cell;
  /** SQL for a row's value, which is NULL in the rows of other series. */
  value: string;
}

const DEFAULT_SERIES = 8;
const HEAT_MAP_ROWS = 31;
const MOST_CHOICES = 200;
/** The rows that are looked at for the order in which a result has its labels. */
const HEAD_ROWS = 2000;

const MERGED: Record<Aggregate, string> = {
  sum: 'added up',
  avg: 'averaged',
  median: 'shown by their median',
  min: 'shown by their minimum',
  max: 'shown by their maximum',
};

/** One chart of one result: its columns as SQL, its series, and the notes that drawing it calls for. */
export class Plotting {
  readonly aggregate: Aggregate;
  readonly notes: string[] = [];
  series: Series[];
  choices: string[] = [];
  /** SQL for a row's label, and for its first measure. */
  readonly x: string;
  readonly measure: string;
  /** Undefined where all rows share one mark. */
  readonly xField: Field | undefined;
  private readonly params: ResultQuery['params'] = {};
  readonly bind = binder(this.params);

  constructor(
    readonly chart: Chart,
    readonly result: ChartedResult,
  ) {
    const { kind, x, y, aggregate } = chart;
    if (y.length === 0 && (kind === 'scatter' || kind === 'box')) {
      throw new StagelightError('invalid-request', `A ${kind} chart needs a column of numbers.`);
    }
    this.aggregate = y.length === 0 ? 'sum' : (aggregate ?? defaultAggregate(chart, result.source));
    this.xField = x === '' ? undefined : result.fields[this.indexOf(x)];
    this.x = x === '' ? "'All rows'" : this.keyOf(x);
    const measures = kind === 'pie' || kind === 'box' ? y.slice(0, 1) : y;
    this.series = measures.map((label) => ({ label, value: this.finite(label) }));
    if (y.length === 0) this.series = [{ label: 'rows', value: '1' }];
    this.measure = this.series[0]!.value;
  }

  get isContinuous(): boolean {
    const type = this.xField?.type;
    return type !== undefined && (isNumeric(type) || type === 'date' || type === 'timestamp');
  }

  /** A subquery with the columns `x`, `y` for the first measure, and `v0` on for each series. */
  get rows(): string {
    const values = this.series.map(({ value }, i) => `${value} AS v${i}`);
    return `(SELECT ${this.x} AS x, ${this.measure} AS y, ${values.join(', ')} FROM input)`;
  }

  /** SQL for a group's value in each series as `a0` on, then the most rows that one of them has. */
  get aggregates(): string {
    const values = this.series.map((_, i) => `${this.aggregate}(v${i}) AS a${i}`);
    const counts = this.series.flatMap(({ other }, i) => (other ? [] : `count(v${i})`));
    return `${values.join(', ')}, greatest(0, ${counts.join(', ')}) AS most`;
  }

  indexOf(name: string): number {
    const column = this.result.fields.findIndex((field) => field.name === name);
    if (column >= 0) return column;
    throw new StagelightError('invalid-request', `The result has no column "${name}" to chart.`);
  }

  ask(sql: string): Promise<Cell[][]> {
    return this.result.ask({ sql, params: { ...this.params } });
  }

  async countDistinct(key: string): Promise<number> {
    const [row] = await this.ask(`SELECT count(*) FROM (SELECT DISTINCT ${key} AS k FROM input)`);
    return Number(row![0]);
  }

  /** Says how rows were merged, if `most` of them shared a mark. */
  noteMerging(most: number): void {
    if (most <= 1 || this.chart.y.length === 0) return;
    const which = this.xField ? `Rows with the same ${this.xField.name}` : 'All rows';
    this.notes.push(`${which} are ${MERGED[this.aggregate]}.`);
  }

  /** The groups in the result's order, if its first rows have them all; with `sorted`, only if in runs. */
  async inResultOrder(groups: Group[], sorted: boolean): Promise<Group[] | undefined> {
    if (!this.xField) return groups;
    const column = this.indexOf(this.xField.name);
    const keys = (await this.result.pick(HEAD_ROWS)).map((row) => JSON.stringify(row[column]));
    const places = new Map([...new Set(keys)].map((key, place) => [key, place]));
    const placeOf = ({ x }: Group) => places.get(JSON.stringify(x));
    if (groups.some((group) => placeOf(group) === undefined)) return undefined;
    if (sorted && keys.filter((key, i) => key !== keys[i - 1]).length > places.size)
      return undefined;
    return groups.toSorted((a, b) => placeOf(a)! - placeOf(b)!);
  }

  /** Splits the rows by the series column: the chosen or the largest values, and the rest as one. */
  async chooseSeries(): Promise<void> {
    const { kind, series: name, only } = this.chart;
    if (name === undefined || kind === 'pie' || kind === 'box') return;
    const [key, text] = [this.keyOf(name), asText(this.result.fields, this.indexOf(name))];
    const size = kind === 'scatter' ? 'count(*)' : `abs(${this.aggregate}(y))`;
    const ranked = await this.ask(
      `SELECT s, t, ${size} AS size FROM (SELECT ${key} AS s, ${text} AS t, ${this.measure} AS y FROM input) ` +
        `GROUP BY s, t ORDER BY size DESC NULLS LAST, s LIMIT ${MOST_CHOICES}`,
    );
    const all = ranked.map(([cell = null, spelt]) => ({
      cell,
      spelt: spelt as string | null,
      label: labelOf(cell, name),
    }));
    if (all.length === 0) return;
    this.choices = all.map(({ label }) => label);

    const chosen = all.filter(({ label }) => only?.includes(label));
    const most = kind === 'heatmap' ? HEAT_MAP_ROWS : DEFAULT_SERIES;
    // The rest would be a single series under another name.
    const shown =
      chosen.length > 0 ? chosen : all.slice(0, all.length > most + 1 ? most : most + 1);
    if (kind === 'heatmap' || shown.every(({ cell }) => typeof cell !== 'string')) {
      shown.sort((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true }));
    }
    const tests = shown.map(({ spelt }) =>
      spelt === null ? `${text} IS NULL` : `${text} = ${this.bind('text', spelt)}`,
    );
    this.series = shown.map(({ label, cell }, i) => ({
      label,
      cell,
      value: `CASE WHEN ${tests[i]} THEN ${this.measure} END`,
    }));
    if (shown.length === all.length) return;

    const value = `CASE WHEN ${tests.join(' OR ')} THEN NULL ELSE ${this.measure} END`;
    this.series.push({ label: 'Other', other: true, value });
    const rest =
      (all.length < MOST_CHOICES ? all.length : await this.countDistinct(key)) - shown.length;
    const which = `${formatCount(rest)} ${chosen.length > 0 ? 'remaining' : 'smaller'} ${rest === 1 ? 'value' : 'values'}`;
    this.notes.push(
      `“Other” is the ${which} of ${name}${kind === 'scatter' ? '' : `, ${MERGED[this.aggregate]}`}.`,
    );
  }

  private keyOf(name: string): string {
    const column = this.indexOf(name);
    const { fields } = this.result;
    return isScalarWord(fields[column]!.type) ? `c${column}` : asText(fields, column);
  }

  /** SQL for a column's numbers, with NULL for those that no axis has a place for. */
  private finite(name: string): string {
    const column = this.indexOf(name);
    if (!isNumeric(this.result.fields[column]!.type)) {
      throw new StagelightError(
        'invalid-request',
        `The column "${name}" holds no numbers to chart.`,
      );
    }
    const value = `CAST(c${column} AS DOUBLE)`;
    return `CASE WHEN abs(${value}) <= ${this.bind('number', Number.MAX_VALUE)} THEN ${value} END`;
  }
}

/** A bare number or boolean in a legend says nothing, so its column's name goes with it. */
function labelOf(cell: Cell, column: string): string {
  if (cell === null) return '(missing)';
  return typeof cell === 'string' ? cell : `${column} ${JSON.stringify(cell)}`;
}

/** A sum that outgrew a double is no value. */
export function valueOf(cell: Cell | undefined): number | null {
  return typeof cell === 'number' ? cell : null;
}
