import { useEffect, useState, useSyncExternalStore } from 'react';
import { apiUrl } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { hasEnded, lostExecutors } from '@/engine/model/run-state/index.ts';
import { RunFeed } from './run-feed.ts';
import { untilEnded } from './until-ended.ts';

const POLLING = untilEnded(1500);

export function useRun(id?: string) {
  return useApi('getRun', id ? { id } : null, POLLING);
}

/** A run with its events so far. They are newer than its record, so its status comes from them. */
export function useFollowedRun(stored: RunDetail, reload: () => Promise<unknown>) {
  const { id, elapsedMs } = stored;
  const [feed] = useState(
    () => new RunFeed((after, wait) => apiUrl('followRun', { id, query: { after, wait } })),
  );
  const snapshot = useSyncExternalStore(feed.subscribe, feed.getSnapshot, feed.getSnapshot);
  const { connection, state } = snapshot;

  useEffect(() => {
    if (elapsedMs !== undefined) feed.setClock(elapsedMs);
  }, [feed, elapsedMs]);
  const behind = connection === 'ended' && !hasEnded(stored.status);
  useEffect(() => {
    if (behind) void reload();
  }, [behind, reload]);

  const status =
    hasEnded(stored.status) || state.status === 'queued' ? stored.status : state.status;
  const workersLost = lostExecutors(state).length;
  const run = workersLost > (stored.workersLost ?? 0) ? { ...stored, workersLost } : stored;
  return { run, status, snapshot, reconnect: feed.connect };
}

export type FollowedRun = ReturnType<typeof useFollowedRun>;
