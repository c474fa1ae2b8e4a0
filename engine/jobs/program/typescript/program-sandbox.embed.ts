// The library as QuickJS runs it. Heads cross the wall as JSON, and pieces in QuickJS's own encoding.
import type { CompiledProgram } from '../language.ts';
import type { DriverStart, TaskStart } from '../protocol.ts';
import { cloned } from './library/graph.ts';
import { openLibrary } from './library/index.ts';
import { ProgramError, type Answer, type Piece } from './library/link.ts';
import { CONSOLE_METHODS, encodePrinted } from './library/printing.ts';
import { installLocales } from './locale.ts';

/** What the sandbox is handed. */
export interface Door {
  /** Gives the answer's head, and then its pieces. */
  ask(head: string, ...pieces: Piece[]): [string, ...Piece[]];
  evaluate(code: string): unknown;
  print(method: string, values: string): void;
  locale(call: string): string;
  progress(): void;
  end(thrown: string): void;
}

export function open(compiled: string, door: Door) {
  const { parse, stringify } = JSON;
  installLocales((call) => parse(door.locale(stringify(call))));
  Object.assign(globalThis, { structuredClone: cloned });
  const printers = CONSOLE_METHODS.map((method) => [
    method,
    (...values: unknown[]) => door.print(method, encodePrinted(values)),
  ]);
  const library = openLibrary(parse(compiled) as CompiledProgram, {
    isInterpreted: true,
    ask(head, pieces = []) {
      const [answer, ...parts] = door.ask(stringify(head), ...pieces);
      return { ...(parse(answer) as Answer), parts };
    },
    evaluate: (code) => door.evaluate(stringify(code)),
    require(name) {
      throw new ProgramError(
        `A program in the sandbox cannot import ${name}. One that is run with --trust-scripts can.`,
      );
    },
    progress: () => door.progress(),
    console: Object.fromEntries(printers) as Console,
  });
  const end = (thrown: unknown) => door.end(stringify(thrown ?? null));
  /** With pieces, runs a task, and without, the driver. */
  return (start: string, ...pieces: Piece[]) => {
    if (pieces.length > 0) end(library.runTask(parse(start) as TaskStart, pieces));
    else library.drive(parse(start) as DriverStart, end);
  };
}
