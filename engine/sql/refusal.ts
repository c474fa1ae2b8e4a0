import { refuse } from '../expressions/failure.ts';
import { isStagelightError, type Span } from '../model/errors.ts';

export { refuse };

export function refuseFeature(feature: string, span: Span, advice?: string): never {
  refuse(`${feature} is not supported.${advice ? ` ${advice}` : ''}`, span);
}

/** Runs `work`, and points at `span` if it fails without saying where. */
export function pointingAt<Result>(span: Span, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isStagelightError(error) && !error.span) refuse(error.message, span);
    throw error;
  }
}
