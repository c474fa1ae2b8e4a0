import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.getSystem, ({ workspace, access }) => ({
  ...workspace.system(),
  signIn: access.required,
}));
