'use client';

import { useEffect, useState, useSyncExternalStore } from 'react';
import { apiUrl } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { hasEnded } from '@/engine/model/run-state/index.ts';
import { NotLoaded } from './not-loaded.tsx';
import { RunDashboard } from './run-dashboard.tsx';
import { RunFeed } from './run-feed.ts';
import { RunHeader } from './run-header.tsx';
import { RunMessages } from './run-messages.tsx';
import { RunSource } from './run-source.tsx';
import { untilEnded } from './until-ended.ts';

const POLLING = untilEnded(1500);

export function RunPage({ id }: { id: string }) {
  const answer = useApi('getRun', { id }, POLLING);
  const { data: run, error, mutate } = answer;
  if (!run || error?.code === 'not-found') return <NotLoaded noun="run" from={answer} />;
  return <FollowedRun run={run} reload={mutate} />;
}

function FollowedRun({ run, reload }: { run: RunDetail; reload: () => Promise<unknown> }) {
  const [feed] = useState(
    () => new RunFeed((after) => apiUrl('followRun', { id: run.id, query: { after } })),
  );
  const snapshot = useSyncExternalStore(feed.subscribe, feed.getSnapshot, feed.getSnapshot);
  const { connection, state } = snapshot;

  useEffect(() => {
    if (run.elapsedMs !== undefined) feed.setClock(run.elapsedMs);
  }, [feed, run.elapsedMs]);
  const behind = connection === 'ended' && !hasEnded(run.status);
  useEffect(() => {
    if (behind) void reload();
  }, [behind, reload]);

  const status = hasEnded(run.status) || state.status === 'queued' ? run.status : state.status;
  return (
    <>
      <RunHeader run={run} status={status} state={state} offline={connection === 'lost'} />
      <RunMessages run={run} status={status} snapshot={snapshot} onReconnect={feed.connect} />
      <RunDashboard run={run} status={status} snapshot={snapshot} />
      <RunSource run={run} />
    </>
  );
}
