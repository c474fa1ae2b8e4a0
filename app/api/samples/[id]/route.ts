import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.createSample, async ({ workspace, id, body }) => ({
  id: await workspace.datasets.sample(id, body.rows),
}));
