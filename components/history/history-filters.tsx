import { useState } from 'react';
import { useApi } from '@/components/api/use-api.ts';
import { Input, Select } from '@/components/ui/fields.tsx';
import { setQueryParams } from '@/components/ui/use-query-param.ts';
import { runStatusSchema } from '@/engine/model/api/runs.ts';
import { useHistoryQuery } from './use-history-query.ts';

const STATUSES = runStatusSchema.options.map((id) => ({
  id,
  name: id[0]!.toUpperCase() + id.slice(1),
}));

export function HistoryFilters() {
  const { query } = useHistoryQuery();
  // The URL follows the box a moment later, so the box follows the URL only while it is not typed in.
  const [typed, setTyped] = useState<string>();
  const choices = [
    { key: 'status', label: 'Status', options: STATUSES },
    { key: 'job', label: 'Job', options: useApi('listJobs').data },
    { key: 'dataset', label: 'Dataset', options: useApi('listDatasets').data },
  ] as const;
  return (
    <form
      role="search"
      className="flex flex-wrap gap-2"
      onSubmit={(event) => event.preventDefault()}
    >
      <Input
        type="search"
        aria-label="Search by name or source"
        placeholder="Search by name or source"
        value={typed ?? query.search ?? ''}
        onChange={({ target }) => {
          setTyped(target.value);
          setQueryParams({ search: target.value.trim(), page: '' });
        }}
        onBlur={() => setTyped(undefined)}
        className="w-full sm:w-56"
      />
      {choices.map(({ key, label, options }) => (
        <Select
          key={key}
          aria-label={label}
          value={query[key] ?? ''}
          onChange={(event) => setQueryParams({ [key]: event.target.value, page: '' })}
          className="flex-1 basis-0 sm:w-36 sm:flex-none sm:basis-auto"
        >
          <option value="">Any {key}</option>
          {options?.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      ))}
    </form>
  );
}
