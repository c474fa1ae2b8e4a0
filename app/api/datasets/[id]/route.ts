import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getDataset, ({ workspace, id }) => workspace.datasets.detail(id));

export const PATCH = handle(ROUTES.updateDataset, ({ workspace, id, body }) =>
  workspace.datasets.update(id, body),
);

export const DELETE = handle(ROUTES.deleteDataset, ({ workspace, id }) =>
  workspace.datasets.delete(id),
);
