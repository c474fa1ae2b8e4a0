import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.repeatRun, async ({ workspace, id, body }) => ({
  id: await workspace.runs.repeat(id, body),
}));
