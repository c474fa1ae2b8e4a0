import { handle } from '@/app/api/handle.ts';
import { bodyOf } from '@/app/api/requests.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listDatasets, ({ workspace }) => workspace.datasets.list());

export const POST = handle(ROUTES.uploadDataset, async ({ workspace, query, request }) => {
  const declaredBytes = Number(request.headers.get('content-length'));
  return { id: await workspace.datasets.upload(query.name, bodyOf(request), declaredBytes) };
});
