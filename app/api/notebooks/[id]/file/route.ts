import { fileAnswer } from '@/app/api/answers.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.downloadNotebook, ({ workspace, id, signal }) =>
  fileAnswer(workspace.notebooks.download(id), signal),
);
