import * as z from 'zod';
import { SCALAR_TYPES } from './data-type.ts';

export const AGGREGATES = ['sum', 'avg', 'median', 'min', 'max'] as const;

/** More series than this cannot be told apart by colour. */
export const MOST_SERIES = 12;

export const chartSchema = z.strictObject({
  kind: z.enum(['bar', 'line', 'scatter', 'pie', 'histogram', 'heatmap', 'box']),
  /** Result columns, by name. */
  x: z.string(),
  y: z.array(z.string()).default([]),
  /** The column whose values split the rows into series. */
  series: z.string().optional(),
  /** Draws the rows with the largest first `y` first, for a result that is in no useful order. */
  largestFirst: z.boolean().optional(),
  /** The series to draw, by their labels. Unstated, the largest. The rest are drawn as one. */
  only: z.array(z.string()).max(MOST_SERIES).optional(),
  /** How rows that share a mark become one value. Unstated, it follows from what `y` holds. */
  aggregate: z.enum(AGGREGATES).optional(),
  stacked: z.boolean().optional(),
  /** Draws values on a logarithmic axis. */
  log: z.boolean().optional(),
  title: z.string().optional(),
  xLabel: z.string().optional(),
  yLabel: z.string().optional(),
});

/** A column that a job needs, under the job's own name for it. */
export const roleSchema = z.strictObject({
  description: z.string().optional(),
  /** `number` takes integers too, `date` timestamps, and `text` converts anything. */
  type: z.enum(SCALAR_TYPES).optional(),
  aliases: z.array(z.string()).default([]),
  /** If no column is named for this role, the file is read as lines and the role is the line. */
  lines: z.boolean().optional(),
});

export const parameterSchema = z.strictObject({
  description: z.string().optional(),
  type: z.enum([...SCALAR_TYPES, 'json']),
  /** Without a default, an unstated parameter is NULL. */
  default: z.json().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
});

/** A `program` is in TypeScript. */
export const JOB_KINDS = ['sql', 'script', 'k-means', 'program', 'python'] as const;

export const jobHeaderSchema = z.strictObject({
  title: z.string().optional(),
  description: z.string().optional(),
  kind: z.enum(JOB_KINDS).optional(),
  /** The sample dataset that the job runs on with one click. */
  sample: z.string().optional(),
  /** Roles are columns of the table `input`. */
  roles: z.record(z.string(), roleSchema).default({}),
  params: z.record(z.string(), parameterSchema).default({}),
  chart: chartSchema.optional(),
});

export type Chart = z.output<typeof chartSchema>;
export type Aggregate = (typeof AGGREGATES)[number];
export type Role = z.output<typeof roleSchema>;
export type Parameter = z.output<typeof parameterSchema>;
export type JobHeader = z.output<typeof jobHeaderSchema>;
export type JobKind = NonNullable<JobHeader['kind']>;

export const isProgram = (kind?: JobKind): kind is 'program' | 'python' =>
  kind === 'program' || kind === 'python';

/** One text file: an optional YAML header in a leading block comment, then the body. */
export interface Job {
  kind: JobKind;
  header: JobHeader;
  source: string;
  /** Where the body starts in `source`. */
  bodyOffset: number;
}
