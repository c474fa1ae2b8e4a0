import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getPrinted, ({ workspace, id }) => workspace.runs.printed(id));
