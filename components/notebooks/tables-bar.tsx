import clsx from 'clsx';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useDatasets } from '@/components/datasets/use-datasets.ts';
import { AddTableDialog } from '@/components/jobs/setup/add-table-dialog.tsx';
import { DatasetOptions } from '@/components/jobs/setup/dataset-options.tsx';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Select } from '@/components/ui/fields.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { Bar } from './bar.tsx';
import type { NotebookProps } from './open-notebook.ts';

/** The dataset of each table, and a choice for each that a cell reads and nothing provides. */
export function TablesBar({ notebook, stored }: NotebookProps) {
  const datasets = useDatasets().data;
  const [adding, setAdding] = useState(false);
  const choose = useAction((table: string, dataset?: string) => notebook.setTable(table, dataset));
  const named = [...Object.keys(stored.inputs), ...stored.unbound];
  const tables = (named.length > 0 ? named : ['input']).map((table) => {
    const chosen = stored.inputs[table];
    return { table, used: true, chosen, dataset: datasets?.find(({ id }) => id === chosen?.id) };
  });
  const action =
    datasets?.length === 0 ? (
      <ButtonLink size="sm" variant="ghost" icon={Plus} href="/datasets">
        Upload a file
      </ButtonLink>
    ) : (
      <Button size="sm" variant="ghost" icon={Plus} onClick={() => setAdding(true)}>
        Add a table
      </Button>
    );
  return (
    <Bar title="Tables" action={action}>
      {tables.map(({ table, chosen, dataset }) => (
        // A name that is half typed gets no line of its own, which would push the editor down.
        <div
          key={table}
          className={clsx(
            'flex min-w-0 flex-wrap items-center gap-x-3',
            dataset && 'flex-1 basis-md',
          )}
        >
          <label className="flex min-w-0 items-center gap-2 font-mono text-xs font-medium">
            {table}
            <Select
              compact
              aria-label={`Dataset of ${table}`}
              className="w-52 font-sans font-normal"
              value={chosen?.id ?? ''}
              onChange={({ target }) => choose.run(table, target.value || undefined)}
            >
              <option value="">{chosen ? 'None' : 'Choose a dataset'}</option>
              {chosen && !dataset && (
                <option value={chosen.id}>
                  {chosen.name}
                  {datasets && !chosen.sample && ' (deleted)'}
                </option>
              )}
              <DatasetOptions datasets={datasets ?? []} />
            </Select>
          </label>
          {dataset && (
            <span className="line-clamp-2 min-w-0 flex-1 basis-40 text-xs text-muted">
              {dataset.fields.map(({ name }) => name).join(', ')}
            </span>
          )}
        </div>
      ))}
      {adding && datasets && (
        <AddTableDialog
          datasets={datasets}
          taken={tables.filter(({ dataset }) => dataset)}
          onAdd={(table, dataset) => choose.run(table, dataset)}
          onClose={() => setAdding(false)}
        />
      )}
    </Bar>
  );
}
