import { handle } from '@/app/api/handle.ts';
import { openApiDocument } from '@/engine/model/api/document.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getOpenApi, ({ workspace }) =>
  openApiDocument(workspace.system().version),
);
