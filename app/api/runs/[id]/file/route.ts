import { fileAnswer } from '@/app/api/answers.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.downloadSavedFile, async ({ workspace, id, query, signal }) =>
  fileAnswer(await workspace.savedFiles.download(id, query.path), signal),
);
