import type { Workspace } from '../engine/index.ts';
import type { Access } from './access.ts';

/** What route handlers work with. */
export interface Services {
  workspace: Workspace;
  access: Access;
}

declare global {
  /** Next bundles each route apart. This way they share one workspace, and bundle no engine code. */
  var stagelight: Services | undefined;
}
