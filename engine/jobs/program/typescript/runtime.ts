// Where the library runs: on this thread's V8 if the program is trusted, and otherwise in the sandbox.
import { Writable } from 'node:stream';
import { StagelightError } from '../../../model/errors.ts';
import { programFailure } from '../failures.ts';
import type { Program } from '../language.ts';
import type { DriverStart, Stream, TaskStart } from '../protocol.ts';
import type { Answer, Thrown } from './library/link.ts';
import type { WirePiece } from './pieces.ts';

/** Serves the library's requests. */
export type Ask = (head: Record<string, unknown>, pieces: WirePiece[]) => Answer<WirePiece>;

export interface Ending extends Thrown {
  isLimit?: boolean;
}

/** Both give what went wrong, if anything did. */
export interface Runtime {
  drive(start: DriverStart): Promise<Ending | undefined>;
  runTask(start: TaskStart, pieces: WirePiece[]): Ending | undefined;
  close(): void;
}

/** Prints as Node's does, without colours. */
export function consoleOf(ask: Ask): Console {
  const streamOf = (stream: Stream) =>
    Object.assign(new Writable(), {
      write: (text: string) => (ask({ op: 'print', stream, text }, []), true),
    });
  const options = { stdout: streamOf('stdout'), stderr: streamOf('stderr'), ignoreErrors: false };
  return new console.Console({ ...options, colorMode: false });
}

export async function openRuntime(program: Program, ask: Ask): Promise<Runtime> {
  if (program.trusted)
    return (await import('./trusted.ts')).trustedRuntime(program, ask, consoleOf(ask));
  return (await import('./sandboxed.ts')).sandboxedRuntime(program, ask, consoleOf(ask));
}

/** `who` failed: the program, or a task. */
export function failureOf(program: Program, who: string, { what, line, report, isLimit }: Ending) {
  if (report?.span) return StagelightError.from(report);
  const message = `${who} failed${line ? ` at line ${line}` : ''}: ${what}`;
  return programFailure(program, {
    message,
    line,
    code: isLimit ? 'limit-exceeded' : report?.code,
  });
}
