import { reportError, StagelightError } from '../../model/errors.ts';
import type { RunEvent, RunEventBody } from '../../model/events.ts';
import { formatDuration } from '../../model/figures.ts';
import type { Notice } from '../../model/notice.ts';
import type { Execution } from '../../backends/backend.ts';

export interface Watch {
  onEvent?: (event: RunEvent) => void;
  /** Cancels the run. */
  signal?: AbortSignal;
}

export type RunControls = Pick<Execution, 'emit' | 'now' | 'signal'>;

/**
 * Gives `work` a clock, an event log and a time limit, and ends the log with `run-finished` whatever
 * happens. `work` says how many rows came out.
 */
export async function supervise<Output extends { rows: number }>(
  { onEvent, signal: cancel }: Watch,
  limitSeconds: number,
  work: (controls: RunControls) => Promise<Output>,
): Promise<Output & { notices: Notice[] }> {
  const began = performance.now();
  const now = () => Math.round((performance.now() - began) * 1000) / 1000;
  const notices: Notice[] = [];
  const emit = (event: RunEventBody, time = now()) => {
    if (event.type === 'notice') {
      // Every scan of a table has the same to say.
      if (notices.some(({ message }) => message === event.notice.message)) return;
      notices.push(event.notice);
    }
    onEvent?.({ ...event, time });
  };

  const stopper = new AbortController();
  const onCancel = () => stopper.abort(new StagelightError('cancelled', 'The run was cancelled.'));
  const overdue = `The run was stopped at its time limit of ${formatDuration(limitSeconds * 1000)}.`;
  const timer = setTimeout(
    () => stopper.abort(new StagelightError('limit-exceeded', overdue)),
    Math.min(limitSeconds * 1000, 2 ** 31 - 1),
  );
  if (cancel?.aborted) onCancel();
  cancel?.addEventListener('abort', onCancel);

  let output: Output;
  try {
    stopper.signal.throwIfAborted();
    output = await work({ emit, now, signal: stopper.signal });
  } catch (thrown) {
    const error = reportError(stopper.signal.reason ?? thrown);
    if (error.code === 'cancelled') emit({ type: 'run-finished', status: 'cancelled' });
    else emit({ type: 'run-finished', status: 'failed', error });
    throw StagelightError.from(error);
  } finally {
    clearTimeout(timer);
    cancel?.removeEventListener('abort', onCancel);
  }
  emit({ type: 'run-finished', status: 'succeeded', rows: output.rows });
  return { ...output, notices };
}
