import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.comparePastRuns, ({ workspace, body }) => ({
  id: workspace.comparisons.ofPastRuns(body.runs),
}));
