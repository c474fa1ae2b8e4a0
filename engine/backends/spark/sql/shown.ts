import type { Query } from '../../../plan/logical/logical.ts';
import type { InputTable } from '../../backend.ts';
import { KMeansSql, POINTS } from './k-means.ts';
import { querySql } from './query.ts';
import { scriptSql } from './script.ts';
import { viewsOf } from './views.ts';

/** The SQL that Spark is sent for a job, for display. It needs no cluster. */
export function sparkSql(query: Query, tables: Record<string, InputTable>): string {
  const { root } = query;
  const views = viewsOf(tables);
  if (root.kind === 'script') {
    return scriptSql(query, root, views, { mapper: 'node -e MAPPER', reducer: 'node -e REDUCER' });
  }
  if (root.kind !== 'k-means') return querySql(query, views);

  const passes = new KMeansSql(query, root, views);
  const origin = root.input.fields.map(() => 0);
  return [
    `CREATE TEMPORARY VIEW ${POINTS} AS\n${passes.points()};`,
    `CACHE TABLE ${POINTS};`,
    ...(root.centroids
      ? []
      : [`-- Candidates for the first centroids\n${passes.sample(root.seed)};`]),
    `-- Each iteration, with its own centroids in place of these\n${passes.sums(root.centroids ?? [origin, origin])}`,
  ].join('\n\n');
}
