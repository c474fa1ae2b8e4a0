import * as z from 'zod';
import { documented, momentSchema } from './common.ts';
import type { Route } from './route.ts';
import type { Limits } from '../limits.ts';
import type { SparkStatus } from '../spark.ts';

const limitsSchema: z.ZodType<Limits> = z.object({
  uploadBytes: z.number(),
  inflatedBytes: z.number(),
  columns: z.number(),
  fieldBytes: z.number(),
  jobSourceBytes: z.number(),
  runSeconds: z.number(),
  resultBytes: z.number(),
  scratchBytes: z.number(),
  queueLength: z.number(),
  scriptBytes: z.number(),
  scriptSeconds: z.number(),
});

const systemSchema = z.object({
  version: z.string(),
  cores: z.int(),
  limits: limitsSchema,
  trustScripts: z.boolean(),
  allowPython: z.boolean(),
  signIn: z.boolean().describe('The server asks for a token.'),
  running: z.int(),
  queued: z.int(),
});

const diskUseSchema = z.object({
  datasetBytes: z.number(),
  sampleBytes: z
    .number()
    .describe('Samples that were renamed or read otherwise count as datasets.'),
  samples: z.array(z.string()).describe('The names of those samples that can be freed.'),
  runBytes: z.number().describe('Results and event logs.'),
  cacheBytes: z.number().describe('Decoded columns and sorted views, all made again on demand.'),
  catalogueBytes: z.number(),
  freeBytes: z.number().describe("On the data folder's disk."),
});

const freeRequestSchema = z.strictObject({
  cache: z.boolean().optional(),
  samples: z.boolean().optional().describe('Deletes the generated samples that are not in use.'),
  runsBefore: momentSchema.optional().describe('Deletes ended runs and comparisons made before.'),
});

export type System = z.output<typeof systemSchema>;
export type DiskUse = z.output<typeof diskUseSchema>;
export type FreeRequest = z.output<typeof freeRequestSchema>;

export const SYSTEM_ROUTES = {
  health: {
    method: 'GET',
    path: '/api/health',
    summary: 'Answers if the server is up.',
    answer: z.object({ status: z.literal('ok') }),
  },
  getOpenApi: {
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'Gives this document.',
    answer: documented<object>('An OpenAPI 3.1 document.'),
  },
  getSystem: {
    method: 'GET',
    path: '/api/system',
    summary: "Shows the server's version, cores, limits and queue.",
    answer: systemSchema,
  },
  getDiskUse: {
    method: 'GET',
    path: '/api/system/disk',
    summary: 'Shows what the data folder holds.',
    answer: diskUseSchema,
  },
  freeDisk: {
    method: 'POST',
    path: '/api/system/disk/free',
    summary: 'Frees disk space.',
    body: freeRequestSchema,
    answer: diskUseSchema,
  },
  getSpark: {
    method: 'GET',
    path: '/api/system/spark',
    summary: 'Shows whether Spark is connected, and its executors.',
    answer: documented<SparkStatus>('The connection and the executors.'),
  },
  signIn: {
    method: 'POST',
    path: '/api/session',
    summary: 'Trades the token for a cookie. The only route that needs no token in its headers.',
    body: z.strictObject({ token: z.string() }),
  },
  signOut: {
    method: 'DELETE',
    path: '/api/session',
    summary: 'Ends the session, so that no copy of its cookie works.',
  },
} as const satisfies Record<string, Route>;
