import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.repeatComparison, async ({ workspace, id }) => ({
  id: await workspace.comparisons.repeat(id),
}));
