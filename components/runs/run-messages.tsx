import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { api } from '@/components/api/client.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { formatCount, formatDuration } from '@/components/ui/format.ts';
import { Message } from '@/components/ui/message.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isProgram } from '@/engine/model/job.ts';
import { noticeText, type Notice } from '@/engine/model/notice.ts';
import { Failure } from './failure.tsx';
import { useDeletedInputs } from './use-deleted-inputs.ts';
import type { FollowedRun } from './use-followed-run.ts';
import { editAddress } from './use-run-again.ts';

interface RunMessagesProps extends FollowedRun {
  /** On a job's page, which shows a further run in this one's place. */
  onRun?: (id: string) => void;
}

export function DeletedInputs({ run }: { run: RunDetail }) {
  const names = useDeletedInputs(run).flatMap(({ name, sample }) => (sample ? [] : `“${name}”`));
  if (names.length === 0) return null;
  return (
    <Callout
      action={
        <ButtonLink size="sm" href={editAddress(run.id)}>
          Choose another dataset
        </ButtonLink>
      }
    >
      {names.join(' and ')} {names.length > 1 ? 'have' : 'has'} been deleted since this run.
    </Callout>
  );
}

/** What a person must know before reading the figures: the connection, the outcome, notices. */
export function RunMessages({ run, status, snapshot, reconnect, onRun }: RunMessagesProps) {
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
            <Button size="sm" onClick={reconnect}>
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
          {run.heldBy ? (
            <>
              It is held behind{' '}
              <Link href={`/compare/${run.heldBy}`} className="link">
                a comparison
              </Link>
              , which runs alone to keep its times fair.
            </>
          ) : (
            'It starts once its data is ready and workers are free.'
          )}
        </Callout>
      )}
      {status === 'failed' && (
        <Callout
          tone="danger"
          title="The run failed"
          action={<Mend run={run} editing={Boolean(onRun)} />}
        >
          {error && <Failure message={error.offer?.fact ?? error.message} />}
        </Callout>
      )}
      {status === 'interrupted' && (
        <Callout
          tone="warning"
          title={
            run.startedAt
              ? 'The server stopped during this run'
              : 'The server stopped while this run was still queued'
          }
        >
          It has no result. Run it again to get one.
        </Callout>
      )}
      {status === 'cancelled' && (
        <Callout>This run was cancelled, so it has no result. Run it again to get one.</Callout>
      )}
      {notices.map((notice, i) => (
        <Callout key={i} tone="warning" action={<Remedy run={run} notice={notice} onRun={onRun} />}>
          <Message>{noticeText(notice)}</Message>
        </Callout>
      ))}
    </>
  );
}

function Mend({ run, editing }: { run: RunDetail; editing: boolean }) {
  if (run.error?.code !== 'invalid-input' || isProgram(run.kind)) {
    return (
      !editing && (
        <ButtonLink size="sm" href={editAddress(run.id)}>
          Edit the job
        </ButtonLink>
      )
    );
  }
  return Object.entries(run.inputs).map(([table, { id, name }]) => (
    <ButtonLink key={table} size="sm" href={`/datasets/${id}`}>
      Open {name}
    </ButtonLink>
  ));
}

/** A notice does not say which table it is about, so one click is offered only for a lone table. */
function Remedy({
  run,
  notice: { remedy },
  onRun,
}: Pick<RunMessagesProps, 'run' | 'onRun'> & { notice: Notice }) {
  const router = useRouter();
  const show = onRun ?? ((id: string) => router.push(`/runs/${id}`));
  const [dataset, ...others] = Object.values(run.inputs);
  const apply = useAction(async (id: string) => {
    const { read } = await api('getDataset', { id });
    await api('updateDataset', { id, body: { read: { ...read, ...remedy?.read } } });
    show((await api('repeatRun', { id: run.id, body: {} })).id);
  });
  if (!remedy || !dataset || others.length > 0) return null;
  return (
    <Button size="sm" busy={apply.busy} onClick={() => apply.run(dataset.id)}>
      {remedy.label} and run again
    </Button>
  );
}
