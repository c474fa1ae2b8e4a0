import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Field, Options, Select } from '@/components/ui/fields.tsx';
import { plural } from '@/components/ui/format.ts';
import { Segmented } from '@/components/ui/segmented.tsx';

const LARGE_SIZES = [
  { value: '1000000', label: '1 million rows' },
  { value: '10000000', label: '10 million rows' },
];

export function SampleDialog({ initial, onClose }: { initial?: string; onClose: () => void }) {
  const router = useRouter();
  const samples = useApi('listSamples');
  const [id, setId] = useState(initial);
  const [rows, setRows] = useState('1000000');
  const sample = samples.data?.find((it) => it.id === id) ?? samples.data?.[0];

  async function generate() {
    const body = { rows: Number(rows) || undefined };
    const dataset = await api('createSample', { id: sample!.id, body });
    router.push(`/datasets/${dataset.id}`);
  }

  return (
    <Dialog
      title="Generate a sample"
      description="Small files do not gain from more workers. A large sample shows what they can do."
      action="Generate"
      disabled={!sample}
      stayOpen
      onSubmit={generate}
      onClose={onClose}
    >
      <Loaded from={samples}>
        {(samples) => (
          <>
            <Field label="Sample">
              <Select value={sample!.id} onChange={(event) => setId(event.target.value)}>
                <Options values={Object.fromEntries(samples.map((it) => [it.id, it.fileName]))} />
              </Select>
            </Field>
            <Segmented
              label="Size"
              options={[{ value: 'usual', label: plural(sample!.rows, 'row') }, ...LARGE_SIZES]}
              value={rows}
              onChange={setRows}
            />
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
