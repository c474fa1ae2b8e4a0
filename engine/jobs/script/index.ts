export { checkScript } from './compile.ts';
export type { Report as ScriptReport, Row as ScriptRow } from './harness/protocol.ts';
export { streamingPrograms, type StreamingPrograms } from './programs.ts';
export { conformBatch, unifyScriptFields } from './result-fields.ts';
export { ResultRows } from './result-rows.ts';
