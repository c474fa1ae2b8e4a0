import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.registerDataset, async ({ workspace, body }) => ({
  id: await workspace.datasets.register(body),
}));
