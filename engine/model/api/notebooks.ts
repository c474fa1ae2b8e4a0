import * as z from 'zod';
import {
  datasetReferenceSchema,
  errorReportSchema,
  fieldSchema,
  momentSchema,
  nameSchema,
} from './common.ts';
import { comparisonDetailSchema } from './comparisons.ts';
import type { Route } from './route.ts';
import { runDetailSchema, runStatusSchema } from './runs.ts';

const notebookSchema = z
  .object({
    id: z.string(),
    origin: z.enum(['gallery', 'own']),
    name: z.string(),
    description: z.string().optional(),
    updatedAt: momentSchema.optional(),
  })
  .meta({ id: 'Notebook' });

const cellStateSchema = z.object({
  id: z.string().describe('Stays with the cell through edits. It is no part of the file.'),
  name: z.string().optional(),
  status: z
    .enum([...runStatusSchema.options, 'idle', 'skipped'])
    .describe('`idle` has not run. `skipped` reads a cell that gave no result.'),
  stale: z.boolean().describe('It, or something that it reads, has changed since it ran.'),
  due: z.boolean().describe('It is stale, or holds code and has not succeeded.'),
  reads: z.array(z.string()).describe('The ids of the cells that it reads.'),
  mistake: errorReportSchema.optional().describe('Why it would not run as it is now.'),
  error: errorReportSchema.optional().describe("Why it failed. Spans count in the cell's text."),
  run: runDetailSchema.optional(),
  comparison: comparisonDetailSchema.optional(),
});

const notebookDetailSchema = notebookSchema
  .extend({
    source: z.string(),
    version: z.string().describe('Changes with the source and the datasets.'),
    inputs: z.record(z.string(), datasetReferenceSchema).describe('Datasets by table name.'),
    unbound: z.array(z.string()).describe('Tables that are read, and are no cell or dataset.'),
    tables: z.record(z.string(), z.array(fieldSchema)).describe('What cells can read.'),
    params: z.array(z.string()).describe('The parameters that cells use.'),
    cells: z.array(cellStateSchema).describe('One for each code cell, in order.'),
  })
  .meta({ id: 'NotebookDetail' });

const inputsSchema = z.record(z.string(), z.string()).describe('Dataset ids by table name.');

const newNotebookSchema = z.strictObject({
  source: z.string().optional(),
  gallery: z.string().optional().describe('The id of a gallery notebook to copy.'),
  fileName: nameSchema.optional().describe('Names a notebook that has no title.'),
  inputs: inputsSchema.default({}),
});

const notebookChangesSchema = z.strictObject({
  source: z.string().optional(),
  cells: z
    .array(z.string().regex(/^[\w-]{1,64}$/))
    .optional()
    .describe('An id for each code cell. Unstated, cells are known by name, text or place.'),
  name: nameSchema.optional().describe('Becomes the title in the file.'),
  inputs: inputsSchema.optional(),
  version: z.string().optional().describe('Refuses the change if the notebook is now at another.'),
});

const cellChoiceSchema = z
  .union([z.enum(['all', 'due']), z.array(z.string())])
  .default('due')
  .describe('Or a list of ids and names. Whatever they read runs first, if it is due.');

export type NotebookSummary = z.output<typeof notebookSchema>;
export type NotebookDetail = z.output<typeof notebookDetailSchema>;
export type CellState = z.output<typeof cellStateSchema>;
export type NewNotebook = z.output<typeof newNotebookSchema>;
export type NotebookChanges = z.output<typeof notebookChangesSchema>;
export type CellChoice = z.output<typeof cellChoiceSchema>;

export const isUnderWay = ({ status }: CellState) => status === 'queued' || status === 'running';

export const NOTEBOOK_ROUTES = {
  listNotebooks: {
    method: 'GET',
    path: '/api/notebooks',
    summary: 'Lists the gallery, then the saved notebooks.',
    answer: z.array(notebookSchema),
  },
  createNotebook: {
    method: 'POST',
    path: '/api/notebooks',
    summary: 'Saves or imports a notebook, or copies one from the gallery.',
    body: newNotebookSchema,
    status: 201,
    answer: notebookDetailSchema,
  },
  getNotebook: {
    method: 'GET',
    path: '/api/notebooks/:id',
    summary: "Shows a notebook with its cells' outputs.",
    answer: notebookDetailSchema,
  },
  updateNotebook: {
    method: 'PATCH',
    path: '/api/notebooks/:id',
    summary: "Replaces a notebook's source, title or datasets.",
    body: notebookChangesSchema,
    answer: notebookDetailSchema,
  },
  deleteNotebook: {
    method: 'DELETE',
    path: '/api/notebooks/:id',
    summary: 'Deletes a notebook with its outputs.',
  },
  downloadNotebook: {
    method: 'GET',
    path: '/api/notebooks/:id/file',
    summary: 'Downloads a notebook as the file that `stagelight notebook` takes.',
    streams: ['text/markdown'],
  },
  runNotebook: {
    method: 'POST',
    path: '/api/notebooks/:id/run',
    summary: 'Runs cells, each after those that it reads.',
    body: z.strictObject({
      cells: cellChoiceSchema,
      waitMs: z.int().min(0).max(60_000).default(0).describe('How long to wait for them to end.'),
    }),
    status: 202,
    answer: notebookDetailSchema,
  },
  cancelNotebook: {
    method: 'POST',
    path: '/api/notebooks/:id/cancel',
    summary: 'Cancels the cell that is running, and those that wait.',
    answer: notebookDetailSchema,
  },
} as const satisfies Record<string, Route>;
