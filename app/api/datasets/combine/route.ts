import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.combineDatasets, async ({ workspace, body }) => ({
  id: await workspace.datasets.combine(body.name, body.datasets, body.replace),
}));
