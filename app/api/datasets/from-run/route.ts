import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.keepResult, async ({ workspace, body }) => ({
  id: await workspace.keepResult(body.run, body.result, body.name),
}));
