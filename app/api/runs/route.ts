import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listRuns, ({ workspace, query }) => workspace.runs.list(query));

export const POST = handle(ROUTES.createRun, async ({ workspace, body }) => ({
  id: await workspace.runs.create(body),
}));
