import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.freeDisk, ({ workspace, body }) => workspace.free(body));
