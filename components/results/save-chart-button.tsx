import { Save } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { refresh, useApi } from '@/components/api/use-api.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';

/** Writes the chart into the run's job; or, where that is not one's own, into a new job. */
export function SaveChartButton({ run, chart }: { run: RunDetail; chart: Chart }) {
  const [naming, setNaming] = useState(false);
  const [saved, setSaved] = useState<{ id: string; chart: string }>();
  const id = saved?.id ?? run.job;
  const job = useApi('getJob', id ? { id } : null).data;
  const withChart = (source: string) => api('writeChart', { body: { source, chart } });

  async function finish({ id, name }: { id: string; name: string }) {
    setSaved({ id, chart: JSON.stringify(chart) });
    toast(`Saved the chart with “${name}”.`);
    await refresh('getJob', 'listJobs');
  }
  const update = useAction(async (id: string) => {
    const { source } = await api('getJob', { id });
    await finish(await api('updateJob', { id, body: await withChart(source) }));
  });
  async function create(name: string) {
    await finish(await api('createJob', { body: { name, ...(await withChart(run.source)) } }));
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
      {naming && (
        <NameDialog
          title="Save as your own job"
          description="The new job has this run’s source and this chart."
          action="Save"
          initial={`${run.name} (my copy)`}
          onSubmit={create}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}
