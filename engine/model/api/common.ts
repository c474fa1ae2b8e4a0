import * as z from 'zod';
import { SCALAR_TYPES, type Cell, type Field } from '../data-type.ts';
import type { ErrorCode, ErrorReport } from '../errors.ts';
import type { Notice } from '../notice.ts';

export const HTTP_STATUS: Record<ErrorCode, number> = {
  'invalid-request': 400,
  'invalid-job': 400,
  'invalid-input': 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  cancelled: 409,
  'limit-exceeded': 413,
  'job-failed': 422,
  internal: 500,
  'executor-lost': 500,
  unavailable: 503,
  'disk-full': 507,
};

const remedySchema = z.object({ label: z.string(), read: z.record(z.string(), z.string()) });

export const errorReportSchema: z.ZodType<ErrorReport> = z
  .object({
    code: z.enum(Object.keys(HTTP_STATUS) as ErrorCode[]),
    message: z.string(),
    span: z
      .object({ start: z.int(), end: z.int() })
      .optional()
      .describe("Character offsets into the job's source."),
    offer: z
      .object({ fact: z.string(), remedies: z.array(remedySchema) })
      .optional()
      .describe('For a file that cannot be read: the read settings that get past the fault.'),
    log: z
      .array(z.string())
      .optional()
      .describe('What a script had logged in the task that failed.'),
  })
  .meta({ id: 'Error' });

export const errorAnswerSchema = z.object({ error: errorReportSchema });
export const createdSchema = z.object({ id: z.string() });
export const nameSchema = z.string().trim().min(1).max(255);
export const momentSchema = z.iso.datetime();
export const dataTypeSchema = z.union([
  z.enum([...SCALAR_TYPES, 'binary', 'time', 'interval', 'struct', 'map']),
  z.templateLiteral(['array<', z.string(), '>']),
]);

export const fieldSchema: z.ZodType<Field> = z
  .object({
    name: z.string(),
    type: dataTypeSchema,
    sqlType: z.string().optional().describe("Spark's exact name for the type."),
  })
  .meta({ id: 'Field' });

const scalarSchema = z.union([z.null(), z.boolean(), z.number(), z.string()]);
export const cellSchema: z.ZodType<Cell> = z
  .union([
    scalarSchema,
    z.array(z.lazy(() => cellSchema)),
    z.record(
      z.string(),
      z.lazy(() => cellSchema),
    ),
  ])
  .meta({ id: 'Cell' });

export const noticeSchema: z.ZodType<Notice> = z
  .object({
    code: z.string(),
    message: z.string(),
    column: z.string().optional(),
    remedy: remedySchema.optional(),
  })
  .meta({ id: 'Notice' });

/** An object that the server only ever sends, and whose type says more than its schema does. */
export function documented<T>(description: string): z.ZodType<T> {
  return z.looseObject({}).describe(description) as unknown as z.ZodType<T>;
}

/** A dataset as a run or a saved job remembers it. It may have been deleted since. */
export const datasetReferenceSchema = z.object({
  id: z.string(),
  name: z.string(),
  sample: z
    .object({ id: z.string(), rows: z.int() })
    .optional()
    .describe('What generates it again, if it is a sample as it was generated.'),
  result: z
    .string()
    .optional()
    .describe("Where a notebook's cell is read: `id` is then its run, and this the result."),
});

export type DatasetReference = z.output<typeof datasetReferenceSchema>;

export const pageQuery = {
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
};
