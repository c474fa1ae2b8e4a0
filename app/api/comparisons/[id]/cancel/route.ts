import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.cancelComparison, ({ workspace, id }) =>
  workspace.comparisons.cancel(id),
);
