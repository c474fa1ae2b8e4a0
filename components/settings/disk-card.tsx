import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { Swatch } from '@/components/results/chart/figure.tsx';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Field, Options, Select } from '@/components/ui/fields.tsx';
import { formatSize, plural } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { DiskUse, FreeRequest } from '@/engine/model/api/system.ts';

const PARTS = [
  ['datasetBytes', 'Datasets', 'Your files, as you brought them'],
  ['sampleBytes', 'Samples', 'Generated again when they are needed'],
  ['runBytes', 'Runs', 'Results and event logs'],
  ['cacheBytes', 'Cache', 'Decoded columns and sorted views, made again on demand'],
  ['catalogueBytes', 'Catalogue', 'Saved jobs, and the list of everything else'],
] as const;

const AGES = {
  0: 'Any age',
  1: 'Older than a day',
  7: 'Older than a week',
  30: 'Older than 30 days',
};
const DAY_MS = 86_400_000;

const usedBytes = (use: DiskUse) => PARTS.reduce((sum, [key]) => sum + use[key], 0);

export function DiskCard() {
  const disk = useApi('getDiskUse');
  const [pruning, setPruning] = useState(false);
  const [asking, setAsking] = useState(false);

  async function free(body: FreeRequest) {
    const after = await api('freeDisk', { body });
    toast(`Freed ${formatSize(Math.max(0, usedBytes(disk.data!) - usedBytes(after)))}.`);
    await disk.mutate(after, { revalidate: false });
  }
  const samples = disk.data?.samples ?? [];
  const freeCache = useAction(() => free({ cache: true }));

  const actions = {
    datasetBytes: (
      <ButtonLink size="sm" href="/datasets">
        Choose datasets
      </ButtonLink>
    ),
    sampleBytes: (
      <Button size="sm" disabled={samples.length === 0} onClick={() => setAsking(true)}>
        {' '}
        Delete samples…
      </Button>
    ),
    runBytes: (
      <Button size="sm" onClick={() => setPruning(true)}>
        Delete old runs…
      </Button>
    ),
    cacheBytes: (
      <Button size="sm" busy={freeCache.busy} onClick={() => freeCache.run()}>
        Clear cache
      </Button>
    ),
    catalogueBytes: null,
  };
  const summary =
    disk.data &&
    `${formatSize(usedBytes(disk.data))} used · ${formatSize(disk.data.freeBytes)} free`;

  return (
    <Card flush title="Disk" description={summary}>
      <Loaded from={disk}>
        {(use) => (
          <>
            <div className="m-4 flex h-2 gap-px overflow-hidden rounded-full">
              {PARTS.map(([key], index) => (
                <span
                  key={key}
                  style={{ flexGrow: use[key], backgroundColor: seriesColor(index) }}
                />
              ))}
            </div>
            <ul>
              {PARTS.map(([key, name, meaning], index) => (
                <li
                  key={key}
                  aria-label={name}
                  className="flex flex-wrap items-center gap-x-3 gap-y-1 border-t px-4 py-2"
                >
                  <Swatch color={seriesColor(index)} />
                  <div className="min-w-0 flex-1 basis-20">
                    <p className="font-medium">{name}</p>
                    <p className="text-xs text-muted max-sm:hidden">{meaning}</p>
                  </div>
                  <span className="whitespace-nowrap tabular-nums">{formatSize(use[key])}</span>
                  <span className="ml-auto grid min-w-32 sm:ml-3">{actions[key]}</span>
                </li>
              ))}
            </ul>
          </>
        )}
      </Loaded>
      {asking && (
        <Dialog
          danger
          title={`Delete ${plural(samples.length, 'sample')}?`}
          description={`${samples.join(', ')}. Jobs and runs generate them again when they need them. Samples that were renamed, are read another way or are in use stay.`}
          action="Delete"
          onSubmit={() => free({ samples: true })}
          onClose={() => setAsking(false)}
        />
      )}
      {pruning && <OldRunsDialog onFree={free} onClose={() => setPruning(false)} />}
    </Card>
  );
}

function OldRunsDialog(props: { onFree: (request: FreeRequest) => unknown; onClose: () => void }) {
  const [days, setDays] = useState('30');
  const cutOff = () => new Date(Date.now() - Number(days) * DAY_MS).toISOString();
  return (
    <Dialog
      danger
      title="Delete old runs"
      description="Runs and comparisons that have ended are deleted with their results, for good."
      action="Delete"
      onSubmit={() => props.onFree({ runsBefore: cutOff() })}
      onClose={props.onClose}
    >
      <Field label="Which">
        <Select value={days} onChange={(event) => setDays(event.target.value)}>
          <Options values={AGES} />
        </Select>
      </Field>
    </Dialog>
  );
}
