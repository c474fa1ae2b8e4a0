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

/** An error as it crosses threads, the event log and the API. */
export interface ErrorReport {
  code: ErrorCode;
  message: string;
  span?: Span;
}

/** A failure whose message is written for the user: what is wrong, where, and what to try. */
export class StagelightError extends Error {
  override readonly name = 'StagelightError';
  readonly code: ErrorCode;
  readonly span: Span | undefined;

  constructor(code: ErrorCode, message: string, span?: Span) {
    super(message);
    this.code = code;
    this.span = span;
  }

  static from({ code, message, span }: ErrorReport): StagelightError {
    return new StagelightError(code, message, span);
  }
}

/** Goes by name, because the server's bundles each hold a copy of the class. */
export function isStagelightError(error: unknown): error is StagelightError {
  return error instanceof Error && error.name === 'StagelightError';
}

const DISK_FULL_CODES: unknown[] = ['ENOSPC', 'EDQUOT', 'SQLITE_FULL'];

export function reportError(error: unknown): ErrorReport {
  if (isStagelightError(error)) {
    const { code, message, span } = error;
    return span ? { code, message, span } : { code, message };
  }
  if (error instanceof Error && 'code' in error && DISK_FULL_CODES.includes(error.code)) {
    return { code: 'disk-full', message: 'The disk is full. Free some space and try again.' };
  }
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}
