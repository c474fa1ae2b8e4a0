import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getChart, ({ workspace, id, query, signal }) =>
  workspace.results.chart(id, query, signal),
);
