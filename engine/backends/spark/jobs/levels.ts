// A recursion that Spark would reject runs from here, as one query for each level. A level's rows come
// back and are staged as any table is, so no plan on the cluster grows with the number of levels.
import { rm } from 'node:fs/promises';
import { randomUUID } from 'node:crypto';
import { newField } from '../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField, Query } from '../../../plan/logical/logical.ts';
import { runRecursions } from '../../recursion.ts';
import { querySql } from '../sql/query.ts';
import { viewsOf } from '../sql/views.ts';
import type { ClusterRun } from './cluster-run.ts';

function scanOf(table: string, fields: PlanField[]): LogicalPlan {
  return { kind: 'scan', table, columns: [...fields.keys()], fields };
}

/** Runs the query's recursions, and gives the SQL of what is left. */
export async function runLevels(query: Query, cluster: ClusterRun): Promise<string> {
  const views = { ...cluster.views };
  const rest = await runRecursions<{ view: string; rows: number }>(query, {
    isPersisted: () => false,
    async run(level, label) {
      const view = `level_${randomUUID().slice(0, 8)}`;
      const table = await cluster.storeQuery(
        view,
        level.root.fields,
        querySql(level, views),
        label,
      );
      try {
        const stored = { kind: 'stored', table } as const;
        await cluster.staging.stage(stored, view);
        Object.assign(views, viewsOf({ [view]: stored }));
      } finally {
        await rm(table.folder, { recursive: true, force: true });
      }
      return { view, rows: table.rows };
    },
    read(levels, { fields }) {
      if (levels.length === 1) return scanOf(levels[0]!.view, fields);
      const inputs = levels.map(({ view }) => scanOf(view, fields.map(newField)));
      return { kind: 'union', inputs, fields };
    },
  });
  return querySql(rest, views);
}
