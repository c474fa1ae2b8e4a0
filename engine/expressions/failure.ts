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

/** The `try_` form of a function: NULL where it would stop the run. */
export function orNull<Args extends unknown[], Result>(compute: (...args: Args) => Result) {
  return (...args: Args): Result | null => {
    try {
      return compute(...args);
    } catch (error) {
      if (error instanceof StagelightError) return null;
      throw error;
    }
  };
}
