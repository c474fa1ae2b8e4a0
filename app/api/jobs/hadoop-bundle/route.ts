import { fileAnswer } from '@/app/api/answers.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.exportHadoop, async ({ workspace, body, signal }) =>
  fileAnswer(await workspace.hadoopBundle(body, signal), signal),
);
