import type { CompiledScript } from './compile.ts';
import { createHarness } from './harness/harness.ts';
import type { Harness, Host, ScriptModule, Settings } from './harness/protocol.ts';
import type { Representation } from './harness/representation.ts';
import { packedRepresentation } from './packed/representation.ts';

/** Where one task's script runs. */
export interface Runtime {
  start(compiled: CompiledScript, settings: Settings, host: Host): Harness;
  /** Called only after a task that went well. */
  release(): void;
}

/** Kept from task to task, and with them the machine code that V8 has made for them. */
const loaded = new WeakMap<CompiledScript, [ScriptModule, Representation]>();

/** The worker's own V8, with no wall and no limits. */
export const TRUSTED: Runtime = {
  start(compiled, settings, host) {
    if (!loaded.has(compiled)) {
      loaded.set(compiled, [
        compiled.script.runInThisContext() as ScriptModule,
        packedRepresentation(),
      ]);
    }
    const [module, representation] = loaded.get(compiled)!;
    return createHarness(module, structuredClone(settings), host, representation);
  },
  release() {},
};
