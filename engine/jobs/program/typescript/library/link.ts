// The library runs on V8 or in the sandbox, so it uses nothing but the language and this link.
import type { ErrorReport } from '../../../../model/errors.ts';

/** What stack traces call the program. */
export const PROGRAM_FILE = 'program.ts';

/** The method that says how `console.log` shows an object. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Text, or an array that `isPlain` has passed. */
export type Piece = string | unknown[];

export interface Answer<Part = Piece> {
  value?: unknown;
  error?: ErrorReport;
  parts: Part[];
}

export interface Link {
  /** In the sandbox, a built-in beats any loop of ours, and numbers are never boxed. */
  isInterpreted: boolean;
  /** Sends one of protocol.ts's requests. Chunks go both ways in pieces of a batch or so. */
  ask(head: object, parts?: Piece[]): Answer;
  /** Runs some of the program's JavaScript, which starts on the first line of `PROGRAM_FILE`. */
  evaluate(code: string): unknown;
  /** One of Node's modules or an installed package. It throws in the sandbox. */
  require(name: string): unknown;
  /** Says that a task is getting on through its input. */
  progress(): void;
  console: Console;
}

/** The program's innermost line in an error's stack. */
export function lineOf(error: unknown): number | undefined {
  const { stack } = Object(error) as Partial<Error>;
  const frame = /^\s+at .*\bprogram\.ts:(\d+)/m.exec(String(stack));
  return frame ? Number(frame[1]) : undefined;
}

export const callerLine = () => lineOf(new Error());

/** A mistake that the library finds, whose message stands by itself. */
export class ProgramError extends Error {
  constructor(
    message: string,
    readonly line?: number,
    /** The engine's own account, if it is the one that refused. */
    readonly report?: ErrorReport,
  ) {
    super(message);
  }
}

export interface Thrown {
  what: string;
  line?: number;
  report?: ErrorReport;
}

const LONGEST_SHOWN = 80;

/** A value, for a message. */
export function shown(value: unknown): string {
  try {
    const text = typeof value === 'number' ? String(value) : String(JSON.stringify(value));
    return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  } catch {
    return String(value);
  }
}

export function describeThrown(error: unknown): Thrown {
  if (error instanceof ProgramError)
    return { what: error.message, line: error.line ?? lineOf(error), report: error.report };
  const { name, message } = Object(error) as Partial<Error>;
  const kind = name && name !== 'Error' ? `${name}: ` : '';
  const plain = typeof error === 'string' ? error : shown(error);
  return { what: message === undefined ? plain : kind + message, line: lineOf(error) };
}
