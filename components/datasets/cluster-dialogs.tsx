import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Checkbox, Field, Input, Options, Select } from '@/components/ui/fields.tsx';
import type { ClusterPath } from '@/engine/model/spark.ts';

const FORMATS = { '': 'By the path’s ending', csv: 'CSV', parquet: 'Parquet' };
const DELIMITERS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar' };

export function RegisterDialog({ roots, onClose }: { roots: string[]; onClose: () => void }) {
  const router = useRouter();
  const [body, setBody] = useState<ClusterPath>({ path: `${roots[0]!.replace(/\/$/, '')}/` });
  const change = (changes: Partial<ClusterPath>) => setBody({ ...body, ...changes });
  const isCsv = body.format ? body.format === 'csv' : !/\.parquet\/?$/i.test(body.path);
  return (
    <Dialog
      title="Register cluster data"
      description="Spark reads the data where it lies. None of it is copied to this server."
      action="Register"
      onSubmit={async () => router.push(`/datasets/${(await api('registerDataset', { body })).id}`)}
      onClose={onClose}
    >
      <Field label="File or folder" hint={`Allowed under ${roots.join(', ')}`}>
        <Input
          required
          value={body.path}
          onChange={(event) => change({ path: event.target.value })}
        />
      </Field>
      <div className="grid grid-cols-2 gap-3">
        <Field label="Format">
          <Select
            value={body.format ?? ''}
            onChange={({ target }) =>
              change({ format: (target.value || undefined) as ClusterPath['format'] })
            }
          >
            <Options values={FORMATS} />
          </Select>
        </Field>
        {isCsv && (
          <Field label="Delimiter">
            <Select
              value={body.delimiter ?? ','}
              onChange={({ target }) => change({ delimiter: target.value })}
            >
              <Options values={DELIMITERS} />
            </Select>
          </Field>
        )}
      </div>
      {isCsv && (
        <Checkbox
          label="The first row names the columns"
          checked={body.header ?? true}
          onChange={({ target }) => change({ header: target.checked })}
        />
      )}
    </Dialog>
  );
}

export function ImportDialog({ onClose }: { onClose: () => void }) {
  const router = useRouter();
  const [path, setPath] = useState('');
  return (
    <Dialog
      title="Import from HDFS"
      description="The data is copied to this server, so that the local engine can read it."
      action="Import"
      onSubmit={async () =>
        router.push(`/datasets/${(await api('importDataset', { body: { path } })).id}`)
      }
      onClose={onClose}
    >
      <Field label="File or folder" hint="A folder’s files are read as one table.">
        <Input
          required
          placeholder="/data/sales"
          value={path}
          onChange={(event) => setPath(event.target.value)}
        />
      </Field>
    </Dialog>
  );
}
