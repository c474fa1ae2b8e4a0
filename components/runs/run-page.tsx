'use client';

import type { ReactNode } from 'react';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { NotLoaded } from './not-loaded.tsx';
import { RunDashboard } from './run-dashboard.tsx';
import { RunHeader } from './run-header.tsx';
import { DeletedInputs, RunMessages } from './run-messages.tsx';
import { RunSource } from './run-source.tsx';
import { useFollowedRun, useRun, type FollowedRun } from './use-followed-run.ts';

type Show = (followed: FollowedRun) => ReactNode;

/** Loads a run, and follows it for what `children` shows of it. */
export function WithRun({ id, children }: { id: string; children: Show }) {
  const answer = useRun(id);
  const { data: run, error, mutate } = answer;
  if (!run || error?.code === 'not-found') return <NotLoaded noun="run" from={answer} />;
  return <Followed stored={run} reload={mutate} show={children} />;
}

function Followed(props: { stored: RunDetail; reload: () => Promise<unknown>; show: Show }) {
  return props.show(useFollowedRun(props.stored, props.reload));
}

export function RunPage({ id }: { id: string }) {
  return (
    <WithRun id={id}>
      {({ run, status, snapshot, reconnect }) => (
        <>
          <RunHeader
            run={run}
            status={status}
            state={snapshot.state}
            offline={snapshot.connection === 'lost'}
          />
          <DeletedInputs run={run} />
          <RunMessages {...{ run, status, snapshot, reconnect }} />
          <RunDashboard run={run} status={status} snapshot={snapshot} />
          <RunSource run={run} />
        </>
      )}
    </WithRun>
  );
}
