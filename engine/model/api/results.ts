import * as z from 'zod';
import { AGGREGATES, chartSchema } from '../job.ts';
import { cellSchema, fieldSchema, pageQuery } from './common.ts';
import { jsonParameter, type Route } from './route.ts';

export const DOWNLOAD_FORMATS = ['csv', 'json', 'parquet', 'xlsx', 'parts'] as const;

const resultName = z.string().default('result').describe("One of the run's named results.");
const columnIndex = z.int().min(0).describe('By position, from 0, as names may repeat.');

const sortSchema = z.object({ column: columnIndex, descending: z.boolean().default(false) });

const filterSchema = z.object({
  column: columnIndex,
  /** `contains` ignores case, and looks at any type of value as text. */
  operator: z.enum(['contains', '=', '<>', '<', '<=', '>', '>=', 'missing', 'present']),
  value: z.string().max(1000).default(''),
});

const viewShape = {
  result: resultName,
  sort: jsonParameter(z.array(sortSchema).max(8)).optional().describe('Missing values come last.'),
  filters: jsonParameter(z.array(filterSchema).max(32)).optional().describe('All must hold.'),
  search: z
    .string()
    .max(1000)
    .optional()
    .describe('Text that some column contains, as it is or as the pages show it.'),
};

const rowsQuerySchema = z.object({ ...viewShape, ...pageQuery });

const chartDataSchema = z.object({
  aggregate: z.enum(AGGREGATES).describe('How rows that share a mark were made one value.'),
  series: z.array(z.object({ label: z.string(), other: z.boolean().optional() })),
  choices: z.array(z.string()).describe('The largest series, any of which `only` may name.'),
  groups: z.array(
    z.object({
      x: cellSchema,
      values: z.array(z.number().nullable()).describe('One for each series; five for a box.'),
      other: z.boolean().optional().describe('It stands for all slices that are not drawn.'),
      gaps: z.array(z.int()).optional().describe('The series whose line is broken before it.'),
    }),
  ),
  notes: z.array(z.string()).describe('What was merged or left out.'),
});

const rowsSchema = z.object({
  columns: z.array(fieldSchema),
  rows: z.array(z.array(cellSchema)),
  total: z.int().describe('The rows that these were taken from.'),
});

const histogramSchema = z.object({
  bins: z.array(z.object({ from: cellSchema, to: cellSchema, rows: z.int() })),
  missing: z.int().describe('Rows in no bin: missing, NaN or infinite.'),
});

export type DownloadFormat = (typeof DOWNLOAD_FORMATS)[number];
export type ResultSort = z.output<typeof sortSchema>;
export type ResultFilter = z.output<typeof filterSchema>;
export type RowsQuery = z.output<typeof rowsQuerySchema>;
export type ResultRows = z.output<typeof rowsSchema>;
export type ResultView = Pick<RowsQuery, keyof typeof viewShape>;
export type ChartData = z.output<typeof chartDataSchema>;
export type Histogram = z.output<typeof histogramSchema>;

export const RESULT_ROUTES = {
  downloadResult: {
    method: 'GET',
    path: '/api/runs/:id/result',
    summary:
      'Downloads a result, or a sorted and filtered view of it. `parts` is a zip of the layout that Hadoop writes.',
    query: z.object({
      ...viewShape,
      format: z.enum(DOWNLOAD_FORMATS).default('csv'),
      raw: z
        .stringbool()
        .default(false)
        .describe('Leaves text that looks like a formula as it is.'),
      bom: z
        .stringbool()
        .default(false)
        .describe('Starts CSV with a byte-order mark, by which Excel knows UTF-8.'),
    }),
    streams: [
      'text/csv',
      'application/json',
      'application/vnd.apache.parquet',
      'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
      'application/zip',
    ],
  },
  getRows: {
    method: 'GET',
    path: '/api/runs/:id/rows',
    summary: 'Gives a page of a result, sorted and filtered over all its rows.',
    query: rowsQuerySchema,
    answer: rowsSchema,
  },
  getPoints: {
    method: 'GET',
    path: '/api/runs/:id/points',
    summary: 'Gives at most `limit` rows to chart: the first, or evenly spread over the result.',
    query: z.object({
      result: resultName,
      limit: z.coerce.number().int().min(1).max(10_000).default(2000),
      pick: z.enum(['first', 'spread']).default('spread'),
      largest: z.coerce
        .number()
        .int()
        .min(0)
        .optional()
        .describe('A column to sort by first, descending.'),
    }),
    answer: rowsSchema,
  },
  getChart: {
    method: 'GET',
    path: '/api/runs/:id/chart',
    summary: "Gives a chart's marks, aggregated over all rows of a result.",
    query: z.object({
      result: resultName,
      chart: jsonParameter(chartSchema).describe("As in a job's header; not a histogram."),
    }),
    answer: chartDataSchema,
  },
  getHistogram: {
    method: 'GET',
    path: '/api/runs/:id/histogram',
    summary: 'Counts all rows of a result in equal bins of a number, date or timestamp column.',
    query: z.object({
      result: resultName,
      column: z.coerce.number().int().min(0).describe('By position, from 0.'),
      bins: z.coerce.number().int().min(2).max(200).default(30).describe('At most so many.'),
    }),
    answer: histogramSchema,
  },
} as const satisfies Record<string, Route>;
