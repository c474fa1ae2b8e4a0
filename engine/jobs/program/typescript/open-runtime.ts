import type { Program } from '../language.ts';
import { consoleOf, type Ask, type Runtime } from './runtime.ts';

/** On this thread's V8 if the program is trusted, and otherwise in the sandbox. */
export async function openRuntime(program: Program, ask: Ask): Promise<Runtime> {
  const open = program.trusted
    ? (await import('./trusted.ts')).trustedRuntime
    : (await import('./sandboxed.ts')).sandboxedRuntime;
  return open(program, ask, consoleOf(ask));
}
