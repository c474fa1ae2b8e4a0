import { useRouter } from 'next/navigation';
import { useEffect, useRef, useState } from 'react';
import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { Dialog } from '@/components/ui/dialog.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { store } from '@/components/ui/use-stored.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isStagelightError } from '@/engine/model/errors.ts';
import type { Chart } from '@/engine/model/job.ts';
import { draftKey, draftOfSetup, storedDrafts, type ChangeDraft, type Draft } from './draft.ts';
import type { CheckedJob } from './use-job-check.ts';

interface Saved {
  name: string;
  saved?: JobDetail;
  job: CheckedJob;
  draft: Draft;
  draftName: string;
  change: ChangeDraft;
  openedRun?: RunDetail;
}

/** Saves a job's source with its set-up: over one's own job, unless that has changed, or as a new one. */
export function useSave({ name, saved, job, draft, draftName, change, openedRun }: Saved) {
  const router = useRouter();
  const [asking, setAsking] = useState<'name' | 'conflict'>();
  const own = saved?.origin === 'own' ? saved : undefined;
  const { source: current, ...given } = job.invocation;
  const { killWorkerAfter, output, ...settings } = job.settings ?? {};
  const setup = { ...given, settings };

  // What is typed while a save is under way stays a draft.
  const latest = useRef(current);
  useEffect(() => void (latest.current = current));

  async function finish(stored: JobDetail, source: string) {
    await refresh('getJob', 'listJobs');
    toast(`Saved “${stored.name}”.`);
    if (stored.id === draftName) {
      return change({
        ...draftOfSetup(stored.setup!),
        version: stored.version,
        ...(source === latest.current && { source: undefined }),
      });
    }
    // The job's own draft would hide what was just saved, if it is only an earlier state of it.
    const superseded = storedDrafts().filter(
      ([key, other]) =>
        key === draftName || (key === stored.id && other.source === openedRun?.source),
    );
    for (const [key] of superseded) store(draftKey(key), undefined);
    const kept = [...new URLSearchParams(window.location.search)].filter(([key]) =>
      ['output', 'chart', 'tab'].includes(key),
    );
    router.replace(`/jobs/${stored.id}${kept.length > 0 ? `?${new URLSearchParams(kept)}` : ''}`);
  }

  const replace = async (source: string, version?: string) =>
    finish(await api('updateJob', { id: own!.id, body: { source, setup, version } }), source);

  const save = useAction(async (chart?: Chart) => {
    const { source } = chart
      ? await api('writeChart', { body: { source: current, chart } })
      : { source: current };
    if (source !== current) change({ source });
    if (!own) return setAsking('name');
    try {
      await replace(source, draft.version);
    } catch (error) {
      if (!isStagelightError(error) || error.code !== 'conflict') throw error;
      setAsking('conflict');
      await refresh('getJob');
    }
  });

  const close = () => setAsking(undefined);
  const dialogs = {
    name: (
      <NameDialog
        title="Save as your own job"
        description="It keeps its datasets, columns, parameters and settings."
        action="Save"
        initial={saved ? `${name} (my copy)` : name}
        onSubmit={async (name) =>
          finish(await api('createJob', { body: { name, source: current, setup } }), current)
        }
        onClose={close}
      />
    ),
    conflict: (
      <Dialog
        danger
        title={`“${name}” has changed`}
        description="It was saved from elsewhere after this text was begun. Replacing it loses those changes."
        action="Replace it"
        onSubmit={() => replace(current)}
        onClose={close}
      >
        <Button onClick={() => setAsking('name')}>Save mine as a copy…</Button>
      </Dialog>
    ),
  };
  return { ...save, saveCopy: () => setAsking('name'), dialog: asking && dialogs[asking] };
}

export type Saving = ReturnType<typeof useSave>;
