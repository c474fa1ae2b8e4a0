import * as z from 'zod';
import { createdSchema, documented } from './common.ts';
import type { Route } from './route.ts';
import { historyDetail, historyEntry, historyQuerySchema, runRequestSchema } from './runs.ts';
import {
  experimentSchema,
  MOST_VARIANTS,
  type Comparison,
  type ComparisonProgress,
} from '../comparison.ts';

const comparisonSchema = z
  .object({
    ...historyEntry,
    verdict: z.string().optional(),
    runs: z.array(z.string()).optional().describe('Where past runs are compared.'),
  })
  .meta({ id: 'Comparison' });

export const comparisonDetailSchema = comparisonSchema
  .extend({
    ...historyDetail,
    experiment: experimentSchema.optional().describe('Absent where past runs are compared.'),
    progress: documented<ComparisonProgress>('While it runs: `done` of `total` runs.').optional(),
    result: documented<Comparison>('As `stagelight compare --format json` prints it.').optional(),
  })
  .meta({ id: 'ComparisonDetail' });

const comparisonRequestSchema = runRequestSchema.extend({ experiment: experimentSchema });

export type StoredComparison = z.output<typeof comparisonSchema>;
export type ComparisonDetail = z.output<typeof comparisonDetailSchema>;
export type ComparisonRequest = z.output<typeof comparisonRequestSchema>;

export const COMPARISON_ROUTES = {
  listComparisons: {
    method: 'GET',
    path: '/api/comparisons',
    summary: 'Lists comparisons, newest first.',
    query: historyQuerySchema,
    answer: z.array(comparisonSchema),
  },
  createComparison: {
    method: 'POST',
    path: '/api/comparisons',
    summary: 'Queues a comparison of variants of a job. It runs with nothing else running.',
    body: comparisonRequestSchema,
    status: 202,
    answer: createdSchema,
  },
  compareRun: {
    method: 'POST',
    path: '/api/runs/:id/compare',
    summary: "Queues a comparison of variants of a past run, laid over that run's settings.",
    body: z.strictObject({ experiment: experimentSchema }),
    status: 202,
    answer: createdSchema,
  },
  comparePastRuns: {
    method: 'POST',
    path: '/api/comparisons/runs',
    summary: 'Compares runs that have succeeded, from their events. The first is the baseline.',
    body: z.strictObject({
      runs: z
        .array(z.string())
        .min(2, 'needs at least two runs')
        .max(MOST_VARIANTS, `takes at most ${MOST_VARIANTS} runs`),
    }),
    status: 202,
    answer: createdSchema,
  },
  getComparison: {
    method: 'GET',
    path: '/api/comparisons/:id',
    summary: 'Shows a comparison, with its progress or its result.',
    answer: comparisonDetailSchema,
  },
  deleteComparison: {
    method: 'DELETE',
    path: '/api/comparisons/:id',
    summary: 'Deletes a comparison, cancelling it first if it has not ended.',
  },
  cancelComparison: {
    method: 'POST',
    path: '/api/comparisons/:id/cancel',
    summary: 'Cancels a comparison, and answers once it has stopped.',
  },
  repeatComparison: {
    method: 'POST',
    path: '/api/comparisons/:id/again',
    summary: 'Queues the same comparison again.',
    status: 202,
    answer: createdSchema,
  },
  downloadComparison: {
    method: 'GET',
    path: '/api/comparisons/:id/csv',
    summary: "Downloads a comparison's figures.",
    streams: ['text/csv'],
  },
} as const satisfies Record<string, Route>;
