import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getNotebook, ({ workspace, id }) => workspace.notebooks.get(id));

export const PATCH = handle(ROUTES.updateNotebook, ({ workspace, id, body }) =>
  workspace.notebooks.update(id, body),
);

export const DELETE = handle(ROUTES.deleteNotebook, ({ workspace, id }) =>
  workspace.notebooks.delete(id),
);
