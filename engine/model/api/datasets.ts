import * as z from 'zod';
import {
  cellSchema,
  createdSchema,
  dataTypeSchema,
  documented,
  errorReportSchema,
  fieldSchema,
  momentSchema,
  nameSchema,
  noticeSchema,
} from './common.ts';
import { jobFitSchema } from './jobs.ts';
import type { Route } from './route.ts';
import type { ColumnProfile } from '../profile.ts';
import type { ReadingSummary } from '../reading.ts';
import { clusterPathSchema, hdfsImportSchema } from '../spark.ts';
import { WHY_LEFT_OUT, type LeftOut } from '../table-files.ts';

const readSchema = z.record(z.string(), z.string()).describe('The keys and values of `--read`.');
const clusterSchema = z.object({ path: z.string(), format: z.enum(['csv', 'parquet']) });

export const leftOutSchema = z.object({
  name: z.string().max(1024),
  reason: z.enum(Object.keys(WHY_LEFT_OUT) as LeftOut['reason'][]),
});

const changesSchema = z.strictObject({
  name: nameSchema.optional(),
  read: readSchema.optional(),
  change: z
    .record(z.string(), z.string().nullable())
    .optional()
    .describe('Read settings to set, leaving the others. One that is null is detected again.'),
  readAgain: z.boolean().optional().describe("Reads the files afresh, by this release's guesses."),
});

const profileSchema: z.ZodType<ColumnProfile> = z.object({
  name: z.string(),
  type: dataTypeSchema,
  missing: z.int(),
  distinct: z.number(),
  distinctIsExact: z.boolean(),
  min: cellSchema,
  max: cellSchema,
  histogram: z.array(z.object({ from: cellSchema, to: cellSchema, rows: z.int() })).optional(),
  commonest: z.array(z.object({ value: cellSchema, rows: z.int() })).optional(),
});

const runOriginSchema = z.object({
  id: z.string(),
  name: z.string(),
  result: z.string(),
  source: z.string(),
  params: z.record(z.string(), z.unknown()),
  datasets: z.array(z.string()).describe('The names of those that it read.'),
});

export const datasetSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    createdAt: momentSchema,
    origin: z.enum(['upload', 'sample', 'hdfs', 'cluster', 'run']),
    run: runOriginSchema
      .optional()
      .describe('The run whose result it is. That may have been deleted since.'),
    sample: z.string().optional(),
    cluster: clusterSchema.optional().describe('Where the data lies, if only Spark reads it.'),
    files: z.array(z.object({ name: z.string(), bytes: z.int() })),
    bytes: z.int(),
    status: z
      .enum(['receiving', 'loading', 'ready', 'failed'])
      .describe('`receiving`: still being generated or imported. A run may name it in any state.'),
    progress: z.number().optional().describe('From 0 to 1, while receiving or loading, if known.'),
    error: errorReportSchema.optional(),
    fields: z.array(fieldSchema).describe('A first guess until the dataset is ready.'),
    rows: z.int().optional(),
  })
  .meta({ id: 'Dataset' });

export const datasetDetailSchema = datasetSchema
  .extend({
    read: readSchema,
    firstRules: z
      .boolean()
      .optional()
      .describe('Release 1 stored it, and it keeps the columns found then.'),
    notUploaded: z
      .array(leftOutSchema)
      .optional()
      .describe('Other files of the folder that it came from.'),
    reading: documented<ReadingSummary>('Each guess, its `--read` key and its choices.').optional(),
    preview: z.array(z.array(cellSchema)),
    notices: z.array(noticeSchema),
    profile: z.array(profileSchema).describe('Empty until the dataset is ready.'),
  })
  .meta({ id: 'DatasetDetail' });

const sampleSchema = z.object({ id: z.string(), fileName: z.string(), rows: z.int() });

export type Dataset = z.output<typeof datasetSchema>;
export type DatasetDetail = z.output<typeof datasetDetailSchema>;
export type DatasetChanges = z.output<typeof changesSchema>;
export type RunOrigin = z.output<typeof runOriginSchema>;
export type Sample = z.output<typeof sampleSchema>;

export const DATASET_ROUTES = {
  listDatasets: {
    method: 'GET',
    path: '/api/datasets',
    summary: 'Lists the datasets, newest first.',
    answer: z.array(datasetSchema),
  },
  uploadDataset: {
    method: 'POST',
    path: '/api/datasets',
    summary: 'Stores a file as a dataset, and answers once it is safely on disk.',
    query: z.object({ name: nameSchema.default('upload.csv') }),
    upload: true,
    status: 201,
    answer: createdSchema,
  },
  uploadTable: {
    method: 'POST',
    path: '/api/datasets/files',
    summary: "Stores a multipart form's files as one table, all of them or none.",
    query: z.object({ name: nameSchema }),
    upload: 'form',
    status: 201,
    answer: createdSchema,
  },
  combineDatasets: {
    method: 'POST',
    path: '/api/datasets/combine',
    summary: "Makes one table of several datasets' files, matched by column name.",
    body: z.strictObject({
      name: nameSchema,
      datasets: z.array(z.string()).min(2).max(10_000),
      replace: z.boolean().default(false).describe('Deletes the datasets that were combined.'),
    }),
    status: 201,
    answer: createdSchema,
  },
  keepResult: {
    method: 'POST',
    path: '/api/datasets/from-run',
    summary: "Makes a run's result a dataset, with its types as they are. It outlives the run.",
    body: z.strictObject({
      run: z.string(),
      name: nameSchema,
      result: z.string().default('result'),
    }),
    status: 201,
    answer: createdSchema,
  },
  registerDataset: {
    method: 'POST',
    path: '/api/datasets/cluster',
    summary: 'Registers data that lies on the Spark cluster or in HDFS, to be queried there.',
    body: z.strictObject({ ...clusterPathSchema.shape, name: nameSchema.optional() }),
    status: 201,
    answer: createdSchema,
  },
  importDataset: {
    method: 'POST',
    path: '/api/datasets/hdfs',
    summary: 'Starts to copy a file or folder from HDFS, for the local engine.',
    body: z.strictObject({ ...hdfsImportSchema.shape, name: nameSchema.optional() }),
    status: 202,
    answer: createdSchema,
  },
  getDataset: {
    method: 'GET',
    path: '/api/datasets/:id',
    summary: 'Shows how a dataset is read, with its preview, notices and profile.',
    answer: datasetDetailSchema,
  },
  updateDataset: {
    method: 'PATCH',
    path: '/api/datasets/:id',
    summary: 'Renames a dataset, or changes its read settings and loads it again.',
    body: changesSchema,
    answer: datasetDetailSchema,
  },
  deleteDataset: {
    method: 'DELETE',
    path: '/api/datasets/:id',
    summary: 'Deletes a dataset, unless a queued or running run names it. Past results stay.',
  },
  downloadBadRows: {
    method: 'GET',
    path: '/api/datasets/:id/bad-rows',
    summary: 'Downloads the rows that `bad-rows=skip` leaves out, with line number and cause.',
    streams: ['text/csv'],
  },
  getAverages: {
    method: 'GET',
    path: '/api/datasets/:id/averages',
    summary: 'Works out the exact mean and median of its columns of numbers.',
    query: z.object({
      columns: z.coerce.number().int().min(1).default(60).describe('Among so many first columns.'),
    }),
    answer: z.array(z.object({ name: z.string(), mean: cellSchema, median: cellSchema })),
  },
  listFittingJobs: {
    method: 'GET',
    path: '/api/datasets/:id/jobs',
    summary: "Lists the jobs whose roles the dataset's columns can play, best fit first.",
    answer: z.array(jobFitSchema),
  },
  listSamples: {
    method: 'GET',
    path: '/api/samples',
    summary: 'Lists the sample datasets that can be generated.',
    answer: z.array(sampleSchema),
  },
  createSample: {
    method: 'POST',
    path: '/api/samples/:id',
    summary: 'Gives the dataset of a sample at some size, and starts to generate it if it is new.',
    body: z.strictObject({ rows: z.int().min(1).max(100_000_000).optional() }),
    status: 202,
    answer: createdSchema,
  },
} as const satisfies Record<string, Route>;
