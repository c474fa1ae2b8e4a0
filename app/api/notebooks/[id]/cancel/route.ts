import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.cancelNotebook, ({ workspace, id }) =>
  workspace.notebooks.cancel(id),
);
