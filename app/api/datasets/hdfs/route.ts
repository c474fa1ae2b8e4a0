import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.importDataset, async ({ workspace, body }) => ({
  id: await workspace.datasets.import(body.path, body.name),
}));
