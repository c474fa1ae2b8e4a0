import type { Workspace } from '../engine/index.ts';
import type { Access } from './access.ts';

/** What route handlers work with. */
export interface Services {
  workspace: Workspace;
  access: Access;
  manual(page: string): Promise<string | undefined>;
}

declare global {
  /** Next bundles each route apart. This way they share one workspace, and bundle no engine code. */
  var stagelight: Services | undefined;
}
