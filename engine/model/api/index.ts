import { COMPARISON_ROUTES } from './comparisons.ts';
import { DATASET_ROUTES } from './datasets.ts';
import { JOB_ROUTES } from './jobs.ts';
import { NOTEBOOK_ROUTES } from './notebooks.ts';
import { PROGRAM_ROUTES } from './programs.ts';
import { RESULT_ROUTES } from './results.ts';
import type { Route } from './route.ts';
import { RUN_ROUTES } from './runs.ts';
import { SYSTEM_ROUTES } from './system.ts';

export const ROUTE_GROUPS = {
  Datasets: DATASET_ROUTES,
  Jobs: JOB_ROUTES,
  Notebooks: NOTEBOOK_ROUTES,
  Runs: RUN_ROUTES,
  Results: RESULT_ROUTES,
  Comparisons: COMPARISON_ROUTES,
  System: SYSTEM_ROUTES,
};

/** Every route of the HTTP API, by the name of its operation. */
export const ROUTES = {
  ...DATASET_ROUTES,
  ...JOB_ROUTES,
  ...NOTEBOOK_ROUTES,
  ...RUN_ROUTES,
  ...RESULT_ROUTES,
  ...PROGRAM_ROUTES,
  ...COMPARISON_ROUTES,
  ...SYSTEM_ROUTES,
};

/** The routes at a path, one per method. A fixed segment wins over `:id`. */
export function routesAt(path: string): Route[] {
  const all = Object.values<Route>(ROUTES);
  const exact = all.filter((route) => route.path === path);
  const general = path.replace(/^(\/api\/\w+)\/[^/]+/, '$1/:id');
  return exact.length > 0 ? exact : all.filter((route) => route.path === general);
}
