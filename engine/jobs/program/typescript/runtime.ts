// What the library runs in: V8 (trusted.ts) or the sandbox (sandboxed.ts).
import { Writable } from 'node:stream';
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

/** `who` failed: the program, or a task. */
export function failureText(who: string, { what, line }: Ending): string {
  return `${who} failed${line ? ` at line ${line}` : ''}: ${what}`;
}
