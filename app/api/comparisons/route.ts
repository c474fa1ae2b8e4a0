import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listComparisons, ({ workspace, query }) =>
  workspace.comparisons.list(query),
);

export const POST = handle(ROUTES.createComparison, async ({ workspace, body }) => ({
  id: await workspace.comparisons.create(body),
}));
