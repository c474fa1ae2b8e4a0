import type { Remedy } from './notice.ts';

export type ErrorCode =
  | 'invalid-request'
  | 'invalid-job'
  | 'invalid-input'
  | 'job-failed'
  | 'limit-exceeded'
  | 'disk-full'
  | 'executor-lost'
  | 'cancelled'
  | 'not-found'
  | 'conflict'
  | 'unauthorized'
  | 'forbidden'
  | 'unavailable'
  | 'internal';

/** Character offsets into a job's whole source text; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** What a page shows of a fault that read settings get past: the bare fact, and a button for each. */
export interface Offer {
  fact: string;
  remedies: Remedy[];
}

/** An error as it crosses threads, the event log and the API. */
export interface ErrorReport {
  code: ErrorCode;
  message: string;
  span?: Span;
  offer?: Offer;
  /** What a script had logged in the task that failed. */
  log?: string[];
  /** The code with which a program ended itself. */
  exitCode?: number;
}

/** A failure whose message is written for the user: what is wrong, where, and what to try. */
export class StagelightError extends Error {
  override readonly name = 'StagelightError';
  readonly code: ErrorCode;
  readonly span: Span | undefined;
  offer?: Offer;
  log?: string[];
  exitCode?: number;

  constructor(code: ErrorCode, message: string, span?: Span) {
    super(message);
    this.code = code;
    this.span = span;
  }

  offering(offer: Offer | undefined): this {
    this.offer = offer;
    return this;
  }

  static from({ code, message, span, offer, log, exitCode }: ErrorReport): StagelightError {
    const error = new StagelightError(code, message, span).offering(offer);
    return Object.assign(error, log && { log }, exitCode && { exitCode });
  }
}

/** Goes by name, because the server's bundles each hold a copy of the class. */
export function isStagelightError(error: unknown): error is StagelightError {
  return error instanceof Error && error.name === 'StagelightError';
}

const WHAT_TO_FREE =
  'Free some space, for example by deleting datasets or runs that are no longer needed, and try again.';
const FILE_SIZE_LIMIT =
  'the size limit for one file, which the system (`ulimit -f`) or the file system sets';

/** What ran out, by the system's or SQLite's code for it. */
const OUT_OF_ROOM = new Map<unknown, string>([
  ['ENOSPC', `The disk is full. ${WHAT_TO_FREE}`],
  ['SQLITE_FULL', `The disk is full. ${WHAT_TO_FREE}`],
  ['EDQUOT', `The disk quota of the user that runs Stagelight is used up. ${WHAT_TO_FREE}`],
  [
    'EFBIG',
    `A file grew past ${FILE_SIZE_LIMIT}. Raise that limit, or make the file or the result smaller.`,
  ],
  [
    'SQLITE_IOERR_WRITE',
    `The catalogue cannot be written: its disk is full or failing, or it has reached ${FILE_SIZE_LIMIT}. ${WHAT_TO_FREE}`,
  ],
]);

function outOfRoom(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const { code, sqliteCodeName, cause } = error as Error & Record<string, unknown>;
  // An error that a library has wrapped, or that crossed a thread, may keep only its text.
  const named = /^(E[A-Z]+): /.exec(error.message)?.[1];
  return OUT_OF_ROOM.get(sqliteCodeName ?? code ?? named) ?? outOfRoom(cause);
}

export function reportError(error: unknown): ErrorReport {
  if (isStagelightError(error)) {
    const { code, message, span, offer, log, exitCode } = error;
    return {
      code,
      message,
      ...(span && { span }),
      ...(offer && { offer }),
      ...(log && { log }),
      ...(exitCode && { exitCode }),
    };
  }
  const lack = outOfRoom(error);
  if (lack) return { code: 'disk-full', message: lack };
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}
