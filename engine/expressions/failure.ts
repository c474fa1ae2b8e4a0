import { StagelightError, type Span } from '../model/errors.ts';

/** Stops the run at a value that a function cannot take. */
export function fail(message: string): never {
  throw new StagelightError('job-failed', message);
}

/** Refuses the job before it runs. */
export function refuse(message: string, span?: Span): never {
  throw new StagelightError('invalid-job', message, span);
}

const QUOTED_CHARACTERS = 60;

/** Text as a message shows it. */
export function quote(text: string): string {
  return `'${text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text}'`;
}
