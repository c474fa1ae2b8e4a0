import { Plus, Upload, X } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { isBusy } from '@/components/datasets/dataset-status.tsx';
import { pickedFiles } from '@/components/datasets/upload/chosen-files.ts';
import { UploadProgress } from '@/components/datasets/upload/upload-progress.tsx';
import { useUpload } from '@/components/datasets/upload/upload-state.ts';
import { useUploader } from '@/components/datasets/upload/use-uploader.tsx';
import { Button } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { Field, Select } from '@/components/ui/fields.tsx';
import { FileButton } from '@/components/ui/file-button.tsx';
import { formatSize, plural } from '@/components/ui/format.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { isProgram } from '@/engine/model/job.ts';
import type { Binding } from '../use-bindings.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { AddTableDialog } from './add-table-dialog.tsx';
import { DatasetOptions } from './dataset-options.tsx';
import { Section } from './section.tsx';

interface TablesSectionProps {
  job: CheckedJob;
  datasets: Dataset[];
  /** An empty id unbinds the table. */
  onBind: (table: string, datasetId: string) => void;
}

export function TablesSection({
  job: { bindings, outline },
  datasets,
  onBind,
}: TablesSectionProps) {
  const [adding, setAdding] = useState(false);
  const upload = useUpload();
  const open = bindings.find(({ dataset }) => !dataset) ?? (bindings[1] ? undefined : bindings[0]);
  const uploader = useUploader(([id]) => (open ? onBind(open.table, id!) : setAdding(true)));
  const program = isProgram(outline.kind);
  const single = bindings.length === 1 && bindings[0]!.table === 'input';

  return (
    <Section title="Data">
      {bindings.map((binding) => (
        <Field
          key={binding.table}
          label={
            single ? 'Dataset' : `${/[./]/.test(binding.table) ? 'File' : 'Table'} ${binding.table}`
          }
          error={binding.deleted && `${binding.deleted} Choose another.`}
          hint={
            binding.dataset && <Summary used={binding.used || program} dataset={binding.dataset} />
          }
        >
          <div className="flex gap-1">
            <Select
              className="flex-1"
              value={binding.dataset?.id ?? ''}
              onChange={(event) => onBind(binding.table, event.target.value)}
            >
              {!binding.dataset && <option value="">Choose a dataset…</option>}
              <DatasetOptions datasets={datasets} />
            </Select>
            {!binding.used && (
              <Button
                variant="ghost"
                icon={X}
                aria-label={`Remove ${binding.table}`}
                onClick={() => onBind(binding.table, '')}
              />
            )}
          </div>
        </Field>
      ))}
      {upload && <UploadProgress upload={upload} />}
      <div className="-ml-2 flex">
        <FileButton
          size="sm"
          variant="ghost"
          icon={Upload}
          pick="files"
          onFiles={(files) => uploader.take(pickedFiles(files))}
        >
          Upload a file
        </FileButton>
        {(outline.kind === 'sql' || program) && datasets.length > 0 && (
          <Button size="sm" variant="ghost" icon={Plus} onClick={() => setAdding(true)}>
            Add a table
          </Button>
        )}
      </div>
      {uploader.error && <Callout tone="danger">{uploader.error.message}</Callout>}
      {uploader.dialog}
      {adding && (
        <AddTableDialog
          forProgram={program}
          datasets={datasets}
          taken={bindings.filter(({ dataset }) => dataset)}
          onAdd={onBind}
          onClose={() => setAdding(false)}
        />
      )}
    </Section>
  );
}

function Summary({ used, dataset }: Pick<Binding, 'used'> & { dataset: Dataset }) {
  const { id, status, rows, bytes, cluster } = dataset;
  const facts = [
    !used && 'Not in the query',
    dataset.sample && 'Generated sample',
    status === 'failed' && 'Cannot be read',
    isBusy(dataset) && 'Loading',
    rows !== undefined && plural(rows, 'row'),
    cluster ? 'On the cluster' : formatSize(bytes),
  ];
  return (
    <>
      {facts.filter(Boolean).join(' · ')} ·{' '}
      <Link href={`/datasets/${id}`} className="link">
        Preview
      </Link>
    </>
  );
}
