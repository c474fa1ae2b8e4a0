import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.runNotebook, ({ workspace, id, body }) =>
  workspace.notebooks.run(id, body.cells, body.waitMs),
);
