import { fileAnswer } from '@/app/api/answers.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.downloadBadRows, ({ workspace, id, signal }) =>
  fileAnswer(workspace.datasets.badRows(id), signal),
);
