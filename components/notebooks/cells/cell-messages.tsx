import { Failure } from '@/components/runs/failure.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { Message } from '@/components/ui/message.tsx';
import type { CellState } from '@/engine/model/api/notebooks.ts';
import { noticeText } from '@/engine/model/notice.ts';

/** What a reader must know of a cell's outcome before its figures. */
export function CellMessages({ state: { status, error, run } }: { state: CellState }) {
  return (
    <>
      {status === 'failed' && error && (
        <Callout tone="danger" title="The cell failed">
          <Failure message={error.offer?.fact ?? error.message} />
        </Callout>
      )}
      {status === 'skipped' && (
        <Callout title="The cell was skipped">
          <Message>{error?.message}</Message>
        </Callout>
      )}
      {status === 'cancelled' && <Callout>The cell was stopped before it ended.</Callout>}
      {status === 'interrupted' && (
        <Callout tone="warning">The server stopped while this cell ran. Run it again.</Callout>
      )}
      {run?.notices.map((notice, i) => (
        <Callout key={i} tone="warning">
          <Message>{noticeText(notice)}</Message>
        </Callout>
      ))}
    </>
  );
}
