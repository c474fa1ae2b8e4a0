export type { Download } from './download.ts';
export type { EventLines } from './runs.ts';
export { Workspace, type WorkspaceOptions } from './workspace.ts';
