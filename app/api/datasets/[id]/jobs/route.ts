import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listFittingJobs, ({ workspace, id }) =>
  workspace.checks.fitting(id),
);
