import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.compareRun, async ({ workspace, id, body }) => ({
  id: await workspace.comparisons.ofRun(id, body.experiment),
}));
