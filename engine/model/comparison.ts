import * as z from 'zod';
import { runSettingsSchema } from './run-settings.ts';

export type * from './comparison-result.ts';

export const MOST_VARIANTS = 12;

export const variantSchema = z.object({
  /** Unstated: it is named for the settings that set it apart. */
  label: z.string().trim().min(1).max(80).optional(),
  /** Laid over the job's own settings. */
  settings: runSettingsSchema,
});

/** What to measure. The first variant is the baseline of every speed-up. */
export const experimentSchema = z.object({
  variants: z
    .array(variantSchema)
    .min(2, 'needs at least two variants')
    .max(MOST_VARIANTS, `takes at most ${MOST_VARIANTS} variants`),
  /** Timed runs of each variant, after its warm-up. */
  repeat: z.int().min(1, 'must be at least 1').max(100, 'must be at most 100').default(5),
  /** Whether every timed run starts with its columns in the column cache, or with none. */
  cache: z.enum(['warm', 'cold']).default('warm'),
  /** Also times each variant on growing fractions of the input. */
  sweep: z.boolean().default(false),
});

export type Variant = z.output<typeof variantSchema>;
export type Experiment = z.output<typeof experimentSchema>;
export type ExperimentInput = z.input<typeof experimentSchema>;
