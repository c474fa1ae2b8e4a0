import { Save } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { refresh, useApi } from '@/components/api/use-api.ts';
import { datasetIds, draftKey, storedDrafts } from '@/components/jobs/draft.ts';
import { useDeletedInputs } from '@/components/runs/use-deleted-inputs.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Dialog } from '@/components/ui/dialog.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { store } from '@/components/ui/use-stored.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';

/** Writes the chart into the run's job; or, where that is not one's own, into a new job. */
export function SaveChartButton({ run, chart }: { run: RunDetail; chart: Chart }) {
  const [naming, setNaming] = useState(false);
  const [differing, setDiffering] = useState<JobDetail>();
  const deleted = useDeletedInputs(run);
  const [saved, setSaved] = useState<{ id: string; chart: string }>();
  const id = saved?.id ?? run.job;
  const job = useApi('getJob', id ? { id } : null).data;
  const withChart = async (source: string) =>
    (await api('writeChart', { body: { source, chart } })).source;
  const { killWorkerAfter, output, ...settings } = run.settings;
  const inputs = Object.fromEntries(
    Object.entries(run.inputs).filter(([, input]) => !deleted.includes(input)),
  );
  const setup = { inputs: datasetIds(inputs), params: run.params, columns: run.columns, settings };

  async function finish({ id, name }: { id: string; name: string }) {
    setSaved({ id, chart: JSON.stringify(chart) });
    toast(`Saved the chart with “${name}”.`);
    await refresh('getJob', 'listJobs');
  }
  /** The job's drafts get the chart too, or the next Save would take it out again. */
  async function replace(
    { id, version }: JobDetail,
    changes: { source: string; setup?: typeof setup },
  ) {
    const stored = await api('updateJob', { id, body: { ...changes, version } });
    for (const [name, draft] of storedDrafts().filter(
      ([name, draft]) => (draft.job ?? name) === id,
    )) {
      // A draft whose header is half typed stays as it is, and is then older than the job.
      const source = draft.source && (await withChart(draft.source).catch(() => null));
      const caughtUp = (draft.version ?? version) === version && { version: stored.version };
      if (source !== null) store(draftKey(name), { ...draft, source, ...caughtUp });
    }
    await finish(stored);
  }
  const update = useAction(async (id: string) => {
    const job = await api('getJob', { id });
    const source = await withChart(job.source);
    if (source === (await withChart(run.source))) await replace(job, { source });
    else setDiffering(job);
  });
  async function create(name: string) {
    await finish(
      await api('createJob', { body: { name, source: await withChart(run.source), setup } }),
    );
  }

  if (saved?.chart === JSON.stringify(chart)) {
    return (
      <ButtonLink size="sm" variant="ghost" href={`/jobs/${saved.id}`}>
        Open the saved job
      </ButtonLink>
    );
  }
  return (
    <>
      <Button
        size="sm"
        icon={Save}
        busy={update.busy}
        onClick={() => (job?.origin === 'own' ? update.run(job.id) : setNaming(true))}
      >
        Save with job
      </Button>
      {differing && (
        <Dialog
          title={`Save this run as “${differing.name}”?`}
          description="This run’s source is not the one that is saved. Saving replaces the job’s source and set-up with this run’s, and adds the chart."
          action="Save"
          onSubmit={async () => replace(differing, { source: await withChart(run.source), setup })}
          onClose={() => setDiffering(undefined)}
        />
      )}
      {naming && (
        <NameDialog
          title="Save as your own job"
          description="The new job has this run’s source and set-up, and this chart."
          action="Save"
          initial={`${run.name} (my copy)`}
          onSubmit={create}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}
