import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getJob, ({ workspace, id }) => workspace.jobs.get(id));

export const PATCH = handle(ROUTES.updateJob, ({ workspace, id, body }) =>
  workspace.jobs.update(id, body),
);

export const DELETE = handle(ROUTES.deleteJob, ({ workspace, id }) => workspace.jobs.delete(id));
