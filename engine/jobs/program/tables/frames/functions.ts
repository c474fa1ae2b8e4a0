import type { PartitionFunctions } from '../../../../backends/local/run-task.ts';
import { appendDraws } from './draws.ts';
import { writeLines } from './lines.ts';
import { appendRowHashes } from './row-hash.ts';

/** What the plans of DataFrames call on the workers. */
export const FRAME_FUNCTIONS = {
  'frames/draw': appendDraws,
  'frames/lines': writeLines,
  'frames/row-hash': appendRowHashes,
} satisfies PartitionFunctions;
