import * as z from 'zod';
import { isProgram } from '../job.ts';
import type { Route } from './route.ts';
import type { RunDetail } from './runs.ts';

const savedFileSchema = z.object({
  path: z.string().describe('From the folder that the program ran in, with forward slashes.'),
  bytes: z.number(),
  files: z.int().optional().describe('For a folder: how many files it holds, at any depth.'),
});

const programMethodSchema = z.object({
  owner: z.string().describe('Its class, such as `RDD`.'),
  name: z.string(),
  signature: z.string(),
  help: z.string(),
  gives: z.string().optional().describe('The class of its value, if that is one of these.'),
});

const savedPath = z.object({
  path: z.string().max(4096).default('').describe('Unstated, the folder that the program ran in.'),
});

export type SavedFile = z.output<typeof savedFileSchema>;
export type ProgramMethod = z.output<typeof programMethodSchema>;

/** A program that gives no result has the lines that it printed as one. */
export function onlyPrinted({ kind, results: [result] }: Pick<RunDetail, 'kind' | 'results'>) {
  return isProgram(kind) && result?.columns.length === 1 && result.columns[0]!.name === 'printed';
}

export const PROGRAM_ROUTES = {
  getPrinted: {
    method: 'GET',
    path: '/api/runs/:id/printed',
    summary: 'Gives what a program has printed so far, in order.',
    answer: z.array(z.object({ stream: z.enum(['stdout', 'stderr']), text: z.string() })),
  },
  listSavedFiles: {
    method: 'GET',
    path: '/api/runs/:id/files',
    summary: 'Lists a folder of what a program saved, once its run has ended, even by failing.',
    query: savedPath,
    answer: z.object({
      entries: z.array(savedFileSchema).describe('The first 1,000, by name.'),
      total: z.int(),
    }),
  },
  downloadSavedFile: {
    method: 'GET',
    path: '/api/runs/:id/file',
    summary: 'Downloads a file that a program saved, or a folder as a zip.',
    query: savedPath,
    streams: ['application/octet-stream', 'application/zip'],
  },
  listProgramMethods: {
    method: 'GET',
    path: '/api/program-methods',
    summary: "Lists the methods of a language's Spark classes, with a line of help each.",
    query: z.object({ kind: z.enum(['program', 'python']).default('program') }),
    answer: z.array(programMethodSchema),
  },
} as const satisfies Record<string, Route>;
