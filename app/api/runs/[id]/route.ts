import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getRun, ({ workspace, id }) => workspace.runs.get(id));

export const PATCH = handle(ROUTES.renameRun, ({ workspace, id, body }) =>
  workspace.runs.history.rename(id, body.name),
);

export const DELETE = handle(ROUTES.deleteRun, ({ workspace, id }) => workspace.deleteRun(id));
