import { join } from 'node:path';
import { openStoredTable, type StoredTable } from '../formats/stored/stored-table.ts';
import { EXPORT_FORMATS, exportInThread } from '../formats/export/index.ts';
import type { RESULT_ROUTES, ResultRows, RowsQuery } from '../model/api/results.ts';
import type { QueryOf } from '../model/api/route.ts';
import { StagelightError } from '../model/errors.ts';
import { chartData } from './charts/index.ts';
import { fileStem, type Download } from './download.ts';
import type { Facilities } from './facilities.ts';
import { histogramOf } from './histogram.ts';
import { viewQuery } from './result-query.ts';
import { pickRows } from './result-rows.ts';
import { ResultViews } from './result-views.ts';
import type { Runs } from './runs.ts';

type Query<Name extends keyof typeof RESULT_ROUTES> = QueryOf<(typeof RESULT_ROUTES)[Name]>;

const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

/** Reads what runs have produced. This thread touches no more rows than it answers with. */
export class Results {
  readonly views: ResultViews;

  constructor(
    private readonly facilities: Facilities,
    private readonly runs: Runs,
  ) {
    this.views = new ResultViews(facilities);
  }

  table(run: string, result = 'result'): StoredTable {
    const { status, error, results } = this.runs.get(run);
    if (status !== 'succeeded') {
      const cause = error ? `it failed. ${error.message}` : `it is ${status}.`;
      throw new StagelightError('conflict', `Run ${run} has no result: ${cause}`);
    }
    const names = results.map(({ name }) => name);
    if (!names.includes(result)) {
      const message = `The run has no result called "${result}". It has: ${names.join(', ')}.`;
      throw new StagelightError('not-found', message);
    }
    return openStoredTable(join(this.facilities.folder.results(run), result));
  }

  async rows(run: string, query: RowsQuery, signal: AbortSignal): Promise<ResultRows> {
    const table = this.table(run, query.result);
    const page = async (view: StoredTable) => ({
      columns: table.fields,
      rows: await pickRows(view, query.offset, query.limit),
      total: view.rows,
    });
    const narrowed = viewQuery(table.fields, query);
    return narrowed ? this.views.read(table, narrowed, signal, page) : page(table);
  }

  async points(run: string, query: Query<'getPoints'>, signal: AbortSignal): Promise<ResultRows> {
    const { result, limit, pick, largest } = query;
    const table = this.table(run, result);
    const spread = pick === 'spread' && table.rows > limit && limit > 1;
    const take = (view: StoredTable) =>
      pickRows(view, 0, limit, spread ? (table.rows - 1) / (limit - 1) : 1);
    const sort = largest === undefined ? [] : [{ column: largest, descending: true }];
    const sorted = viewQuery(table.fields, { sort });
    const rows = await (sorted ? this.views.read(table, sorted, signal, take) : take(table));
    return { columns: table.fields, rows, total: table.rows };
  }

  chart(run: string, { result, chart }: Query<'getChart'>, signal: AbortSignal) {
    const table = this.table(run, result);
    return chartData(chart, {
      fields: table.fields,
      rows: table.rows,
      source: this.runs.get(run).source,
      pick: (count, step) => pickRows(table, 0, count, step),
      ask: (query) => this.views.read(table, query, signal, (view) => pickRows(view, 0, view.rows)),
    });
  }

  histogram(run: string, { result, column, bins }: Query<'getHistogram'>, signal: AbortSignal) {
    return histogramOf(this.table(run, result), column, bins, (table, query) =>
      this.views.read(table, query, signal, (view) => pickRows(view, 0, view.rows)),
    );
  }

  download(run: string, query: Query<'downloadResult'>, signal: AbortSignal): Download {
    const { result, format, raw, bom } = query;
    const table = this.table(run, result);
    const { name, notices } = this.runs.get(run);
    const { extension, contentType } = EXPORT_FORMATS[format];
    const stem = fileStem(name).toLowerCase() + (result === 'result' ? '' : `-${result}`);
    async function* write(view: StoredTable) {
      if (bom && format === 'csv') yield BYTE_ORDER_MARK;
      const named = { ...view, fields: table.fields };
      yield* exportInThread(named, format, { notices, raw }) as AsyncIterable<Uint8Array>;
    }
    const narrowed = viewQuery(table.fields, query);
    const body = narrowed ? this.views.stream(table, narrowed, signal, write) : write(table);
    return { fileName: `${stem}.${extension}`, contentType, body };
  }
}
