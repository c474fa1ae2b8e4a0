import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getAverages, ({ workspace, id, query, signal }) =>
  workspace.averages(id, query.columns, signal),
);
