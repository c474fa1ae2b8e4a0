import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getRows, ({ workspace, id, query, signal }) =>
  workspace.results.rows(id, query, signal),
);
