import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listNotebooks, ({ workspace }) => workspace.notebooks.list());

export const POST = handle(ROUTES.createNotebook, ({ workspace, body }) =>
  workspace.notebooks.create(body),
);
