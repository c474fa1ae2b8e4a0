'use client';

import { useState } from 'react';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Input } from '@/components/ui/fields.tsx';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import { FormRows } from './form-rows.tsx';
import { ColumnSelect, FilterControls, GroupControls, MeasureControls } from './row-controls.tsx';
import {
  writeQuery,
  type Filter,
  type Group,
  type Measure,
  type QueryForm,
} from './write-query.ts';

interface QueryFormDialogProps {
  table: string;
  /** At least one. */
  fields: Field[];
  /** The form as it last wrote a query. */
  last?: QueryForm;
  onWrite: (sql: string, form: QueryForm) => void;
  focusAfter: () => void;
  onClose: () => void;
}

function stillFits({ filters, groups, measures, rankBy }: QueryForm, fields: Field[]): boolean {
  const used = [
    ...[...filters, ...groups, ...measures].map(({ field }) => field),
    ...(rankBy ? [rankBy] : []),
  ];
  return used.every(({ name, type }) =>
    fields.some((field) => field.name === name && field.type === type),
  );
}

/** For people who do not write SQL: a filter, groups, measures and a top N become a query. */
export function QueryFormDialog({
  table,
  fields,
  last,
  onWrite,
  focusAfter,
  onClose,
}: QueryFormDialogProps) {
  const first = fields[0]!;
  const [form, setForm] = useState<QueryForm>(
    last && stillFits(last, fields)
      ? { ...last, table }
      : {
          table,
          rankBy: fields.findLast(({ type }) => isNumeric(type)) ?? first,
          filters: [],
          groups: [{ field: fields.find(({ type }) => type === 'text') ?? first }],
          measures: [{ kind: 'rows', field: first }],
        },
  );
  const change = (changes: Partial<QueryForm>) => setForm({ ...form, ...changes });
  const sql = writeQuery(form);

  return (
    <Dialog
      wide
      title="Build a query"
      description="The SQL takes the place of the editor’s text. Ctrl+Z in the editor brings that back."
      action="Write SQL"
      onSubmit={() => onWrite(sql, form)}
      focusAfter={focusAfter}
      onClose={onClose}
    >
      <FormRows<Filter>
        legend="Keep rows"
        noun="filter"
        items={form.filters}
        blank={{ field: first, test: '=', value: '' }}
        onChange={(filters) => change({ filters })}
      >
        {(filter, edit) => <FilterControls fields={fields} item={filter} edit={edit} />}
      </FormRows>
      <FormRows<Group>
        legend="Group by"
        noun="group"
        items={form.groups}
        blank={{ field: first }}
        onChange={(groups) => change({ groups })}
      >
        {(group, edit) => <GroupControls fields={fields} item={group} edit={edit} />}
      </FormRows>
      <FormRows<Measure>
        legend="Measure"
        noun="measure"
        items={form.measures}
        blank={{ kind: 'rows', field: first }}
        onChange={(measures) => change({ measures })}
      >
        {(measure, edit) => <MeasureControls fields={fields} item={measure} edit={edit} />}
      </FormRows>
      <label className="grid items-center gap-x-3 gap-y-1 sm:grid-cols-[5rem_8rem]">
        <span className="text-xs font-medium">Keep the top</span>
        <Input
          compact
          type="number"
          min={1}
          placeholder="All rows"
          value={form.top ?? ''}
          onChange={(event) => change({ top: event.target.valueAsNumber || undefined })}
        />
      </label>
      {form.top !== undefined && form.groups.length + form.measures.length === 0 && (
        <div
          role="group"
          aria-label="Largest by"
          className="grid items-center gap-x-3 gap-y-1 sm:grid-cols-[5rem_12rem]"
        >
          <span className="text-xs font-medium">Largest by</span>
          <ColumnSelect
            fields={fields}
            item={{ field: form.rankBy ?? first }}
            edit={({ field }) => change({ rankBy: field })}
          />
        </div>
      )}
      <pre className="rounded-md bg-sunken p-3 font-mono text-xs/5 whitespace-pre-wrap wrap-anywhere">
        {sql}
      </pre>
    </Dialog>
  );
}
