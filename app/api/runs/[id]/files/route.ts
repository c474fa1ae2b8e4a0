import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listSavedFiles, ({ workspace, id, query }) =>
  workspace.savedFiles.list(id, query.path),
);
