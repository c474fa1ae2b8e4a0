import type { SqlField } from '../../model/sql-type.ts';
import type { ColumnProfile } from '../../model/profile.ts';
import type { Execution } from '../backend.ts';
import { scanTasks } from './partitioning.ts';
import type { Program } from './program.ts';

/** Distinct values are counted exactly up to here, and past it to within about 2%. */
const EXACT_DISTINCT = 8192;
/** For a table that is both wide and long, sketches shrink so that all of them fit in memory. */
const MOST_HASHES = 2 ** 24;
const LEAST_CAPACITY = 256;

export function profileProgram(
  fields: SqlField[],
  { tables, settings }: Execution,
): Program<{ rows: number; profile: ColumnProfile[] }> {
  const tasks = Object.values(tables).reduce((sum, table) => sum + scanTasks(table, settings), 0);
  const affordable = Math.floor(MOST_HASHES / (tasks * fields.length));
  const capacity = Math.max(LEAST_CAPACITY, Math.min(EXACT_DISTINCT, affordable));
  return ({ cutter, root }) => {
    cutter.close(root, { kind: 'profile', capacity }, 'Read and profile');
    return async (runner) => {
      const results = await runner.run(cutter.stages);
      const rows = results.reduce((sum, result) => sum + result.metrics.rowsOut, 0);
      const sketches = results.map((result) => result.sketches!);
      const profile = await runner.executors.anyThread.call(
        'profileColumns',
        fields,
        sketches,
        rows,
        capacity,
      );
      return { rows, profile };
    };
  };
}
