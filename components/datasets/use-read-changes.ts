import { useRef, useState } from 'react';
import { api } from '@/components/api/client.ts';
import { toast, withdrawFailure } from '@/components/ui/toast.tsx';
import type { DatasetChanges, DatasetDetail } from '@/engine/model/api/datasets.ts';

type Change = NonNullable<DatasetChanges['change']>;

export interface ReadChanges {
  /** Sets some read settings. One set to null is detected again. */
  change: (change: Change) => void;
  readAgain: () => void;
  /** What has been asked for and not yet answered. */
  pending: Change;
}

/** Sends changes in the order in which they were made, each with only the settings that it sets. */
export function useReadChanges(
  id: string,
  show: (dataset: DatasetDetail) => Promise<unknown>,
): ReadChanges {
  const [waiting, setWaiting] = useState<DatasetChanges[]>([]);
  const last = useRef(Promise.resolve());

  function send(body: DatasetChanges) {
    withdrawFailure();
    setWaiting((bodies) => [...bodies, body]);
    last.current = last.current.then(async () => {
      try {
        await show(await api('updateDataset', { id, body }));
      } catch (error) {
        toast((error as Error).message, 'danger');
      }
      setWaiting((bodies) => bodies.filter((other) => other !== body));
    });
  }

  return {
    change: (change) => send({ change }),
    readAgain: () => send({ readAgain: true }),
    pending: Object.fromEntries(waiting.flatMap(({ change }) => Object.entries(change ?? {}))),
  };
}
