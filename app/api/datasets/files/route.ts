import { formFiles } from '@/app/api/form-files.ts';
import { handle } from '@/app/api/handle.ts';
import { leftOutSchema } from '@/engine/model/api/datasets.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.uploadTable, async ({ workspace, query, request }) => {
  // The form's other fields name the files that were left behind, each under its reason.
  const { files, fields } = formFiles(request);
  const notUploaded = () =>
    fields.flatMap(([reason, name]) => leftOutSchema.safeParse({ name, reason }).data ?? []);
  return { id: await workspace.datasets.uploadTable(query.name, files, notUploaded) };
});
