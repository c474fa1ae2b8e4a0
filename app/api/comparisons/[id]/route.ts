import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getComparison, ({ workspace, id }) =>
  workspace.comparisons.get(id),
);

export const DELETE = handle(ROUTES.deleteComparison, ({ workspace, id }) =>
  workspace.comparisons.delete(id),
);
