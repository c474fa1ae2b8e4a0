export { EXPORT_FORMATS, exportTable, type ExportFormat } from './formats.ts';
export { exportInThread } from './in-thread.ts';
export type { ExportOptions } from '../writing/options.ts';
export { writeParts } from './parts.ts';
export { renderTable } from './terminal.ts';
