import * as z from 'zod';
import { parseSize } from './size.ts';
import { clusterPathSchema } from './spark.ts';

/** A count of bytes, given as a number or as text such as `8MB`. */
function size(least: string) {
  const hint = `must be a size of at least ${least}, such as 64MB`;
  return z
    .union([z.number(), z.string().transform((text) => parseSize(text) ?? -1)], hint)
    .pipe(z.int(hint).min(parseSize(least)!, hint));
}

/** How a job is run. No setting changes which rows come out. */
export const runSettingsSchema = z.object({
  engine: z.enum(['local', 'spark']).optional(),
  /** Worker threads; the machine's cores if unstated. */
  workers: z.int().min(1).max(256).optional(),
  /** Input per task; follows from the size of the data if unstated. */
  partitionSize: size('64B').optional(),
  /** Tasks after a shuffle; follows from the size of the data if unstated. */
  reducers: z.int().min(1).max(1024).optional(),
  /** False: no aggregation before a shuffle. */
  combine: z.boolean().optional(),
  /** False: the text is read again on every pass. */
  cache: z.boolean().optional(),
  shuffle: z.enum(['memory', 'disk']).optional(),
  /** The budget past which operators spill to disk. */
  memory: size('1MB').optional(),
  /** The baseline: one thread, one partition, no shuffle. */
  sequential: z.boolean().optional(),
  /** Recovery drill: terminate the worker that starts the Nth task. */
  killWorkerAfter: z.int().min(1).optional(),
  /** On Spark: the new cluster folder that the result is written to. */
  output: clusterPathSchema.optional(),
});

export type RunSettings = z.output<typeof runSettingsSchema>;
