// The entry point of a worker thread.
import { serve, taskCalls } from '../../backends/local/serve.ts';
import { K_MEANS_FUNCTIONS } from '../k-means/functions.ts';
import { PROFILE_FUNCTIONS } from '../profile/functions.ts';
import { FRAME_FUNCTIONS } from '../program/tables/frames/functions.ts';
import { PROGRAM_TASKS } from '../program/task.ts';
import { SCRIPT_FUNCTIONS } from '../script/functions.ts';
import { WORKER_CALLS } from './worker-calls.ts';

/** The functions that each kind of job names in its plans. */
const PARTITION_FUNCTIONS = {
  ...K_MEANS_FUNCTIONS,
  ...PROFILE_FUNCTIONS,
  ...SCRIPT_FUNCTIONS,
  ...FRAME_FUNCTIONS,
};

serve({ ...taskCalls(PARTITION_FUNCTIONS, PROGRAM_TASKS), ...WORKER_CALLS });
