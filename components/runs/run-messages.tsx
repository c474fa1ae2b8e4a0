import { api } from '@/components/api/client.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { formatCount, formatDuration } from '@/components/ui/format.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { noticeText, type Notice } from '@/engine/model/notice.ts';
import type { RunStatus } from '@/engine/model/run-state/index.ts';
import type { FeedSnapshot } from './run-feed.ts';
import { useOpen } from './use-open.ts';

interface RunMessagesProps {
  run: RunDetail;
  status: RunStatus;
  snapshot: FeedSnapshot;
  onReconnect: () => void;
}

/** What a person must know before reading the figures: the connection, the outcome, notices. */
export function RunMessages({ run, status, snapshot, onReconnect }: RunMessagesProps) {
  const { connection, state } = snapshot;
  const error = state.error ?? run.error;
  const notices = run.notices.length > state.notices.length ? run.notices : state.notices;
  return (
    <>
      {connection === 'lost' && (
        <Callout
          tone="warning"
          title="The connection to the server was lost"
          action={
            <Button size="sm" onClick={onReconnect}>
              Reconnect now
            </Button>
          }
        >
          This is the run as it stood after {formatDuration(state.time)}. The page keeps trying, and
          will catch up on all that it missed.
        </Callout>
      )}
      {status === 'queued' && (
        <Callout tone="accent" title="Waiting to start">
          {run.queuePosition && `It is number ${formatCount(run.queuePosition)} in the queue. `}
          It starts once its data is ready and workers are free.
        </Callout>
      )}
      {status === 'failed' && (
        <Callout tone="danger" title="The run failed" action={<Mend run={run} />}>
          {error?.message}
        </Callout>
      )}
      {status === 'interrupted' && (
        <Callout tone="warning" title="The server stopped during this run">
          It has no result. Run it again to get one.
        </Callout>
      )}
      {status === 'cancelled' && (
        <Callout>This run was cancelled, so it has no result. Run it again to get one.</Callout>
      )}
      {notices.map((notice, i) => (
        <Callout key={i} tone="warning" action={<Remedy run={run} notice={notice} />}>
          {noticeText(notice)}
        </Callout>
      ))}
    </>
  );
}

function Mend({ run }: { run: RunDetail }) {
  if (run.error?.code !== 'invalid-input') {
    return (
      <ButtonLink size="sm" href={`/jobs/new?run=${run.id}`}>
        Edit the job
      </ButtonLink>
    );
  }
  return Object.entries(run.inputs).map(([table, { id, name }]) => (
    <ButtonLink key={table} size="sm" href={`/datasets/${id}`}>
      Open {name}
    </ButtonLink>
  ));
}

/** A notice does not say which table it is about, so one click is offered only for a lone table. */
function Remedy({ run, notice: { remedy } }: { run: RunDetail; notice: Notice }) {
  const [dataset, ...others] = Object.values(run.inputs);
  const apply = useOpen('runs', async (id: string) => {
    const { read } = await api('getDataset', { id });
    await api('updateDataset', { id, body: { read: { ...read, ...remedy?.read } } });
    return api('repeatRun', { id: run.id, body: {} });
  });
  if (!remedy || !dataset || others.length > 0) return null;
  return (
    <Button size="sm" busy={apply.busy} onClick={() => apply.run(dataset.id)}>
      {remedy.label} and run again
    </Button>
  );
}
