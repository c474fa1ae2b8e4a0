import * as z from 'zod';
import {
  createdSchema,
  datasetReferenceSchema,
  errorReportSchema,
  fieldSchema,
  momentSchema,
  nameSchema,
  noticeSchema,
  pageQuery,
} from './common.ts';
import { invocationSchema, jobKindSchema } from './jobs.ts';
import type { Route } from './route.ts';
import { chartSchema } from '../job.ts';
import { runSettingsSchema } from '../run-settings.ts';

export const runStatusSchema = z.enum([
  'queued',
  'running',
  'succeeded',
  'failed',
  'cancelled',
  'interrupted',
]);

/** What runs and comparisons both show in the history. */
export const historyEntry = {
  id: z.string(),
  name: z.string(),
  job: z.string().optional().describe('The job that it was started from.'),
  notebook: z.string().optional().describe('It is the output of a cell there, and is not listed.'),
  kind: jobKindSchema,
  inputs: z
    .record(z.string(), datasetReferenceSchema)
    .describe('Datasets by table name. They may have been deleted since.'),
  settings: runSettingsSchema,
  status: runStatusSchema,
  error: errorReportSchema.optional(),
  createdAt: momentSchema,
  startedAt: momentSchema.optional(),
  durationMs: z.number().optional().describe('Once it has ended.'),
};

/** What it takes to do the same again. */
export const historyDetail = {
  source: z.string().describe('Exactly what ran.'),
  params: z.record(z.string(), z.unknown()),
  columns: z.record(z.string(), z.string()),
  machine: z.string().optional().describe('The server that it ran on.'),
  queuePosition: z.int().optional().describe('From 1, while it is queued.'),
};

export const historyQuerySchema = z.object({
  status: runStatusSchema.optional(),
  job: z.string().optional(),
  dataset: z.string().optional(),
  search: z
    .string()
    .optional()
    .describe("Part of its name, or of a dataset's, whatever the case and accents."),
  inSource: z.stringbool().optional().describe('Has `search` look through the source too.'),
  ...pageQuery,
});

const runSchema = z
  .object({
    ...historyEntry,
    engine: z.enum(['local', 'spark']),
    workers: z.int().optional().describe('On the local engine.'),
    workersLost: z.int().optional().describe('How many died or were killed during it, if any.'),
    firstRows: z.int().optional().describe('It was a trial on so many rows of each table.'),
    sandboxed: z
      .boolean()
      .optional()
      .describe('For a script or a TypeScript program on the local engine.'),
    rows: z.int().optional(),
  })
  .meta({ id: 'Run' });

const resultInfoSchema = z.object({
  name: z.string(),
  columns: z.array(fieldSchema),
  rows: z.int(),
});

export const runDetailSchema = runSchema
  .extend({
    ...historyDetail,
    elapsedMs: z.number().optional().describe('While it runs, on the clock of its events.'),
    heldBy: z.string().optional().describe('The comparison that it waits for, while it is queued.'),
    description: z.string().optional().describe("From the job's header."),
    chart: chartSchema.optional().describe("From the job's header."),
    stages: z.array(z.object({ name: z.string(), tasks: z.int(), durationMs: z.number() })),
    executors: z.array(z.object({ id: z.string(), tasks: z.int() })),
    results: z.array(resultInfoSchema).describe('`result` first; none until the run succeeds.'),
    notices: z.array(noticeSchema),
  })
  .meta({ id: 'RunDetail' });

export const runRequestSchema = invocationSchema.extend({
  name: nameSchema.optional(),
  ...runSettingsSchema.shape,
});

export type HistoryQuery = z.output<typeof historyQuerySchema>;
export type RunEntry = z.output<typeof runSchema>;
export type RunDetail = z.output<typeof runDetailSchema>;
export type RunRequest = z.output<typeof runRequestSchema>;
export type ResultInfo = z.output<typeof resultInfoSchema>;

export const RUN_ROUTES = {
  listRuns: {
    method: 'GET',
    path: '/api/runs',
    summary: 'Lists runs, newest first.',
    query: historyQuerySchema,
    answer: z.array(runSchema),
  },
  createRun: {
    method: 'POST',
    path: '/api/runs',
    summary: 'Queues a run.',
    body: runRequestSchema.extend({
      firstRows: z
        .int()
        .min(1)
        .max(1_000_000)
        .optional()
        .describe('Tries the job on only so many rows of each table.'),
    }),
    status: 202,
    answer: createdSchema,
  },
  getRun: {
    method: 'GET',
    path: '/api/runs/:id',
    summary: 'Shows a run. `tasks` counts finished tasks.',
    answer: runDetailSchema,
  },
  renameRun: {
    method: 'PATCH',
    path: '/api/runs/:id',
    summary: 'Renames a run.',
    body: z.strictObject({ name: nameSchema }),
  },
  deleteRun: {
    method: 'DELETE',
    path: '/api/runs/:id',
    summary: 'Deletes a run with its results, cancelling it first if it has not ended.',
  },
  followRun: {
    method: 'GET',
    path: '/api/runs/:id/events',
    summary:
      'Streams the events after `Last-Event-ID`, or all. Ids count from 1. Ends with the run.',
    query: z.object({
      after: z.coerce.number().int().min(0).default(0).describe('If the header is absent.'),
      wait: z.stringbool().default(true).describe('False ends the stream after the events so far.'),
    }),
    streams: ['text/event-stream'],
  },
  downloadEvents: {
    method: 'GET',
    path: '/api/runs/:id/event-log',
    summary: 'Downloads the events so far, as JSON Lines.',
    streams: ['application/x-ndjson'],
  },
  cancelRun: {
    method: 'POST',
    path: '/api/runs/:id/cancel',
    summary: 'Cancels a run, and answers once it has stopped. One that has ended stays as it is.',
  },
  killWorker: {
    method: 'POST',
    path: '/api/runs/:id/kill-worker',
    summary: 'Recovery drill: terminates a busy worker of a running run.',
    answer: z.object({ killed: z.boolean() }),
  },
  repeatRun: {
    method: 'POST',
    path: '/api/runs/:id/again',
    summary:
      "Queues the same source on the same datasets; settings given here replace the run's. A drill is not repeated.",
    body: z.strictObject(runSettingsSchema.shape),
    status: 202,
    answer: createdSchema,
  },
} as const satisfies Record<string, Route>;
