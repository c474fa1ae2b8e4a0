import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.killWorker, ({ workspace, id }) => ({
  killed: workspace.runs.killWorker(id),
}));
