// One stage as a query: every task's inputs are brought into a partition of their own, and piped
// through the task runner.
import { textLiteral } from '../../../backends/spark/sql/spelling.ts';
import { murmurInt } from '../../../expressions/java/murmur.ts';
import { TABS } from '../../script/spark/sql.ts';
import type { Place } from './cluster-chunks.ts';

/** A chunk that a task reads, as part of one of its inputs. */
export interface Route {
  task: number;
  input: number;
  place: Place;
}

const SPARK_SEED = 42;

/** For each partition, a number that Spark's hash sends there. */
function lanesOf(count: number): number[] {
  const lanes: number[] = [];
  for (let lane = 0, found = 0; found < count; lane++) {
    const partition = ((murmurInt(lane, SPARK_SEED) % count) + count) % count;
    if (lanes[partition] === undefined) found++;
    lanes[partition] ??= lane;
  }
  return lanes;
}

/** The routes of one input are in its order. */
export function stageSql(tasks: number, routes: Route[], command: string): string {
  const lanes = lanesOf(tasks);
  const byView = new Map<string, { slots: Set<number>; rows: string[] }>();
  routes.forEach(({ task, input, place }, turn) => {
    const own = byView.get(place.view) ?? { slots: new Set(), rows: [] };
    byView.set(place.view, own);
    own.slots.add(place.slot);
    own.rows.push(`(${[lanes[task], task, input, turn, place.task, place.slot].join()})`);
  });
  const inputs = Array.from(
    byView,
    ([view, { slots, rows }]) =>
      `SELECT /*+ BROADCAST(r) */ lane, task, input, turn, c2, c3 FROM ${view}\n` +
      `JOIN (VALUES ${rows.join()}) r (lane, task, input, turn, source, slot) ON c0 = source AND c1 = slot\n` +
      `WHERE c1 IN (${[...slots].join()})`,
  );
  return `SELECT TRANSFORM(task, input, c3) ${TABS}
USING ${textLiteral(command)}
AS (c0 BIGINT, c1 BIGINT, c2 BIGINT, c3 STRING) ${TABS}
FROM (
  SELECT * FROM (SELECT /*+ REPARTITION(${tasks}, lane) */ * FROM (${inputs.join('\nUNION ALL\n')}))
  SORT BY turn, c2
)`;
}
