import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getHistogram, ({ workspace, id, query, signal }) =>
  workspace.results.histogram(id, query, signal),
);
