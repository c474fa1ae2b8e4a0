import { useState } from 'react';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Field, Input, Select } from '@/components/ui/fields.tsx';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import type { Binding } from '../use-bindings.ts';
import { DatasetOptions } from './dataset-options.tsx';

interface AddTableDialogProps {
  /** At least one. */
  datasets: Dataset[];
  taken: Binding[];
  /** A program may know a dataset by any path. */
  forProgram?: boolean;
  onAdd: (table: string, datasetId: string) => void;
  onClose: () => void;
}

function tableNameFor({ name }: Dataset): string {
  const words = name
    .replace(/\..*/, '')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['other'];
  return words.join('_').replace(/^\d/, 't_$&');
}

export function AddTableDialog({
  datasets,
  taken,
  forProgram,
  onAdd,
  onClose,
}: AddTableDialogProps) {
  const [dataset, setDataset] = useState(datasets[0]!);
  const [typed, setTyped] = useState<string>();
  const table = typed ?? (forProgram ? dataset.name : tableNameFor(dataset));
  const clash = taken.find((other) => other.table.toLowerCase() === table.toLowerCase());
  return (
    <Dialog
      title="Add a table"
      description={
        forProgram
          ? 'The program can then open it, or read it as a table.'
          : 'The query can then join it, and the editor completes its columns.'
      }
      action="Add"
      disabled={clash !== undefined}
      onSubmit={() => onAdd(table, dataset.id)}
      onClose={onClose}
    >
      <Field label="Dataset">
        <Select
          value={dataset.id}
          onChange={(event) => setDataset(datasets[event.target.selectedIndex]!)}
        >
          <DatasetOptions datasets={datasets} />
        </Select>
      </Field>
      <Field
        label={forProgram ? 'Its name in the program' : 'Its name in the query'}
        hint={forProgram ? 'A path, or a table’s name.' : 'Letters, digits and underscores.'}
        error={clash && `“${clash.table}” is already ${clash.dataset?.name}. Choose another name.`}
      >
        <Input
          required
          pattern={forProgram ? undefined : '[A-Za-z_]\\w*'}
          value={table}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
    </Dialog>
  );
}
