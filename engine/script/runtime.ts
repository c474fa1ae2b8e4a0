import type { CompiledScript } from './compile.ts';
import { createHarness } from './harness/harness.ts';
import type { Harness, Host, ScriptModule, Settings } from './harness/protocol.ts';

/** Where one task's script runs. */
export interface Runtime {
  start(compiled: CompiledScript, settings: Settings, host: Host): Harness;
  /** Called only after a task that went well. */
  release(): void;
}

/** The worker's own V8, with no wall and no limits. */
export const TRUSTED: Runtime = {
  start: ({ script }, settings, host) =>
    createHarness(script.runInThisContext() as ScriptModule, structuredClone(settings), host),
  release() {},
};
