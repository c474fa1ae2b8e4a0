import { StagelightError, type ErrorCode } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';
import { lineSpan } from '../script/compile.ts';
import type { Program } from './language.ts';
import type { Stream } from './protocol.ts';

const LONGEST_MESSAGE = 8000;
const LOG_LINES = 20;

export interface Failure {
  message: string;
  line?: number;
  code?: ErrorCode;
}

/** What went wrong in a program's own code, pointing at its line. */
export function programFailure({ source }: Program, { message, line, code }: Failure) {
  const span = line ? lineSpan(source, line) : undefined;
  return new StagelightError(code ?? 'job-failed', String(message).slice(0, LONGEST_MESSAGE), span);
}

export function taskFailure(
  program: Program,
  failure: Failure & { isLimit?: boolean },
  printed: [Stream, string][],
) {
  const code = failure.isLimit ? 'limit-exceeded' : 'job-failed';
  const error = programFailure(program, { ...failure, code });
  const lines = printed.flatMap(([, text]) => text.slice(-LONGEST_MESSAGE).trimEnd().split('\n'));
  if (lines.length > 0) error.log = lines.slice(-LOG_LINES);
  return error;
}

export function collectTooLarge(limit: number): StagelightError {
  return new StagelightError(
    'limit-exceeded',
    `The action would bring more than ${formatSize(limit)} of records to the driver. ` +
      'Aggregate or filter them first, take only some, or save them to files.',
  );
}
