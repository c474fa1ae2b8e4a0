import * as z from 'zod';
import {
  datasetReferenceSchema,
  errorReportSchema,
  fieldSchema,
  momentSchema,
  nameSchema,
  noticeSchema,
} from './common.ts';
import type { Route } from './route.ts';
import type { PlannedStage } from '../events.ts';
import { JOB_KINDS, chartSchema, jobHeaderSchema } from '../job.ts';
import { runSettingsSchema } from '../run-settings.ts';

export const jobKindSchema = z.enum(JOB_KINDS);

export const jobSummarySchema = z
  .object({
    id: z.string(),
    origin: z.enum(['gallery', 'own']),
    name: z.string(),
    description: z.string().optional(),
    kind: jobKindSchema,
    fileName: z.string(),
    sample: z.string().optional(),
    chart: chartSchema.optional(),
    updatedAt: momentSchema.optional(),
  })
  .meta({ id: 'Job' });

const setupShape = {
  inputs: z.record(z.string(), z.string()).default({}).describe('Dataset ids by table name.'),
  params: z.record(z.string(), z.unknown()).default({}),
  columns: z.record(z.string(), z.string()).default({}).describe('Column names by role.'),
};

const givenSetupSchema = z
  .strictObject({ ...setupShape, settings: runSettingsSchema.default({}) })
  .describe('What the job opens with. It is no part of the job file.');

const setupSchema = givenSetupSchema.extend({
  inputs: z.record(z.string(), datasetReferenceSchema),
});

const jobDetailSchema = jobSummarySchema
  .extend({
    source: z.string(),
    header: jobHeaderSchema,
    setup: setupSchema.optional(),
    version: z.string().describe('Changes with the source and the set-up.'),
  })
  .meta({ id: 'JobDetail' });

const roleMatchesSchema = z.record(
  z.string(),
  z.object({ column: z.string().optional(), candidates: z.array(z.string()) }),
);

export const jobFitSchema = z.object({
  job: jobSummarySchema,
  roles: roleMatchesSchema,
  matched: z.boolean().describe('Every role found its column by name, so the job runs as it is.'),
});

/** A job, with what it runs on: how checks, runs and comparisons all begin. */
export const invocationSchema = z.strictObject({
  job: z.string().optional().describe('The id of a gallery job or a saved one.'),
  sql: z.string().optional().describe('A query, in place of `job`.'),
  source: z
    .string()
    .optional()
    .describe("A job file's text. With `job`, it is an edit of that job and is what runs."),
  ...setupShape,
  args: z
    .array(z.string())
    .optional()
    .describe("A program's arguments, kept as the parameter `args`. Unstated, its tables' names."),
  sample: z.boolean().optional().describe("Takes the job's sample as the table `input`."),
});

const plannedStageSchema: z.ZodType<PlannedStage> = z.object({
  id: z.int(),
  job: z.int().optional(),
  name: z.string(),
  role: z.enum(['map', 'reduce']),
  operators: z.array(z.string()),
  inputs: z.array(z.object({ stage: z.int(), via: z.enum(['shuffle', 'broadcast']) })),
  tasks: z.int().optional(),
});

const jobCheckSchema = z.object({
  error: errorReportSchema.optional().describe('Why the job would not run.'),
  kind: jobKindSchema.optional(),
  header: jobHeaderSchema.optional().describe('Absent if the header does not parse.'),
  tables: z
    .array(z.string())
    .describe(
      'The tables that the job reads. For a program, the names and paths that its text shows.',
    ),
  inputFields: z.record(z.string(), z.array(fieldSchema)).describe('By table, for completion.'),
  roles: roleMatchesSchema,
  stages: z.array(plannedStageSchema),
  fields: z.array(fieldSchema).describe("The result's columns; a script's are not known yet."),
  sparkSql: z.string().optional(),
  notices: z.array(noticeSchema).optional().describe('What would run, but is likely a mistake.'),
});

const functionHelpSchema = z.object({ name: z.string(), signature: z.string(), help: z.string() });

export type JobSummary = z.output<typeof jobSummarySchema>;
export type JobDetail = z.output<typeof jobDetailSchema>;
export type JobSetup = z.output<typeof setupSchema>;
export type GivenSetup = z.output<typeof givenSetupSchema>;
export type JobFit = z.output<typeof jobFitSchema>;
export type JobCheck = z.output<typeof jobCheckSchema>;
export type Invocation = z.output<typeof invocationSchema>;
export type FunctionHelp = z.output<typeof functionHelpSchema>;

export const JOB_ROUTES = {
  listJobs: {
    method: 'GET',
    path: '/api/jobs',
    summary: 'Lists the gallery, then the saved jobs.',
    answer: z.array(jobSummarySchema),
  },
  createJob: {
    method: 'POST',
    path: '/api/jobs',
    summary: 'Saves or imports a job. Its header must parse; its body may be unfinished.',
    body: z.strictObject({
      source: z.string(),
      name: nameSchema.optional().describe("Unstated: the header's title, or the file's name."),
      fileName: nameSchema.optional(),
      setup: givenSetupSchema.optional(),
    }),
    status: 201,
    answer: jobDetailSchema,
  },
  checkJob: {
    method: 'POST',
    path: '/api/jobs/check',
    summary: 'Plans a job without running it. A mistake in the job is part of the answer.',
    body: invocationSchema.extend(runSettingsSchema.shape),
    answer: jobCheckSchema,
  },
  writeChart: {
    method: 'POST',
    path: '/api/jobs/chart',
    summary: "Gives a job's source with a chart written into its header. Nothing is saved.",
    body: z.strictObject({ source: z.string(), chart: chartSchema }),
    answer: z.object({ source: z.string() }),
  },
  exportHadoop: {
    method: 'POST',
    path: '/api/jobs/hadoop-bundle',
    summary: 'Downloads a script job and its input as a Hadoop Streaming bundle.',
    body: invocationSchema,
    streams: ['application/zip'],
  },
  getJob: {
    method: 'GET',
    path: '/api/jobs/:id',
    summary: 'Shows a job with its source.',
    answer: jobDetailSchema,
  },
  updateJob: {
    method: 'PATCH',
    path: '/api/jobs/:id',
    summary: 'Renames a saved job, or replaces its source or its set-up.',
    body: z.strictObject({
      name: nameSchema.optional(),
      source: z.string().optional(),
      setup: givenSetupSchema.optional(),
      version: z.string().optional().describe('Refuses the change if the job is now at another.'),
    }),
    answer: jobDetailSchema,
  },
  deleteJob: {
    method: 'DELETE',
    path: '/api/jobs/:id',
    summary: 'Deletes a saved job. Its runs keep their source.',
  },
  downloadJob: {
    method: 'GET',
    path: '/api/jobs/:id/file',
    summary: 'Downloads a job as the file that `stagelight run` takes.',
    streams: ['text/plain'],
  },
  listFunctions: {
    method: 'GET',
    path: '/api/functions',
    summary: 'Lists the SQL functions, with a line of help each.',
    answer: z.array(functionHelpSchema),
  },
} as const satisfies Record<string, Route>;
