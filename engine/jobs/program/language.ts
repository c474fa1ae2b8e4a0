// What a language brings to programs: a way to run a driver, and a way to run a task.
import type { Limits } from '../../model/limits.ts';
import type {
  DriverReply,
  DriverRequest,
  DriverStart,
  Message,
  Stream,
  TaskRequest,
  TaskStart,
} from './protocol.ts';

/** A program, as its driver and its workers are told of it. It is plain data. */
export interface Program {
  language: 'typescript' | 'python';
  source: string;
  /** The file that it was read from, if it was. */
  path?: string;
  /** The folder that it runs in: the caller's, or on a server a new one among the run's results. */
  folder: string;
  /** Unique to the run. What a worker keeps between tasks belongs to one `id`. */
  id: string;
  trusted: boolean;
  limits: Limits;
  compiled?: CompiledProgram;
  /** The Python that runs its tasks. The driver sets it, having found one. */
  interpreter?: string;
}

/** A function or class of a TypeScript program, as a task can make it anew. */
export interface Unit {
  line: number;
  /** The variables that it takes from around it. */
  names: string[];
  /** JavaScript for a `UnitFactory`, which starts on `line`. */
  factory: string;
  /** Of `names`, those that it needs in order to be made at all, as a class does its base. */
  eager: number[];
  /** Those that some function assigns. All who use one share a cell for it. */
  cells: number[];
  /** Those that it assigns itself. */
  assigns: number[];
  /** Why it cannot travel, if it cannot. */
  obstacle?: string;
  isClass: boolean;
  /** A class whose instances have private fields, which nothing can copy. */
  isSealed: boolean;
}

export interface CompiledProgram {
  /** JavaScript for a `ProgramModule`, with every line where the source has it. */
  driver: string;
  units: Unit[];
}

/** The engine, as the main thread's end of a driver sees it. */
export interface DriverHost {
  start: DriverStart;
  /** Never rejects: what goes wrong is in the reply, for the program to catch. */
  answer(request: Message<DriverRequest>): Promise<Message<DriverReply>>;
  print(stream: Stream, text: string): void;
  /** The run was cancelled, or is over its time. */
  signal: AbortSignal;
}

/** Settles once the program has ended, and nothing of its driver is left running. */
export type RunDriver = (program: Program, host: DriverHost) => Promise<void>;

/** Serves one request. It throws if the task has to end, as `failed` makes it. */
export type TaskHost = (request: Message<TaskRequest>) => Uint8Array[];

/** On a worker. Settles after `done`, or rejects. */
export type RunTask = (
  program: Program,
  start: Message<TaskStart>,
  host: TaskHost,
) => Promise<void>;
