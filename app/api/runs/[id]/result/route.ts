import { fileAnswer } from '@/app/api/answers.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.downloadResult, ({ workspace, id, query, signal }) =>
  fileAnswer(workspace.results.download(id, query, signal), signal),
);
