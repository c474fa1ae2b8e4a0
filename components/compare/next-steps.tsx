import { ChartSpline, Rows3 } from 'lucide-react';
import { api } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import { useOpen } from '@/components/runs/use-open.ts';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import type { ComparisonDetail } from '@/engine/model/api/comparisons.ts';
import { differingSettings } from '@/engine/model/comparison-variants.ts';
import type { Experiment } from '@/engine/model/comparison.ts';
import { isProgram } from '@/engine/model/job.ts';

const MILLIONS = [1, 10];

/** The same comparison on more rows, or on a range of sizes. */
export function NextSteps({
  entry,
  experiment,
}: {
  entry: ComparisonDetail;
  experiment: Experiment;
}) {
  const { name, job, source, params, settings } = entry;
  const inputs = Object.fromEntries(
    Object.entries(entry.inputs).map(([table, { id }]) => [table, id]),
  );
  const dataset = useApi('getDataset', inputs.input ? { id: inputs.input } : null).data;
  const jobSample = useApi('getJob', job ? { id: job } : null).data?.sample;
  const sample = dataset?.sample ?? jobSample;
  const request = { name, job, source, params, ...settings };

  const sweep = useOpen('compare', () => {
    const body = {
      ...request,
      inputs,
      columns: entry.columns,
      experiment: { ...experiment, sweep: true },
    };
    return api('createComparison', { body });
  });
  const enlarge = useOpen('compare', async (id: string, rows: number) => {
    const { id: input } = await api('createSample', { id, body: { rows } });
    // Columns that were chosen for someone's own file do not exist in the job's sample.
    const columns = dataset?.sample ? entry.columns : {};
    return api('createComparison', {
      body: { ...request, inputs: { ...inputs, input }, columns, experiment },
    });
  });

  const sizes = MILLIONS.filter(
    (millions) => !(dataset?.sample && dataset.rows === millions * 1e6),
  );
  const ofWorkers = differingSettings(
    experiment.variants.map((variant) => variant.settings),
  ).includes('workers');
  const maySweep = !experiment.sweep && !isProgram(entry.kind);
  if (!sample && !maySweep) return null;
  return (
    <Card flush>
      <div className="px-4 py-2.5 flex flex-wrap items-center gap-2">
        <p className="mr-auto pr-4 text-muted">
          {ofWorkers
            ? 'The answer depends on size: small files gain nothing from workers.'
            : 'The answer may differ at another size.'}
        </p>
        {sample &&
          sizes.map((millions) => (
            <Button
              key={millions}
              icon={Rows3}
              busy={enlarge.busy}
              onClick={() => enlarge.run(sample, millions * 1e6)}
            >
              Try {millions} million sample rows
            </Button>
          ))}
        {maySweep && (
          <Button icon={ChartSpline} busy={sweep.busy} onClick={() => sweep.run()}>
            Sweep over sizes
          </Button>
        )}
      </div>
    </Card>
  );
}
