import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listProgramMethods, ({ workspace, query }) =>
  workspace.checks.methods(query.kind),
);
