import { Table2 } from 'lucide-react';
import { useState } from 'react';
import { useApi } from '@/components/api/use-api.ts';
import { cellText } from '@/components/results/cell-text.ts';
import { TypeIcon } from '@/components/results/type-icon.tsx';
import { Input } from '@/components/ui/fields.tsx';
import { formatCompact, formatCount, plural } from '@/components/ui/format.ts';
import { Tooltip } from '@/components/ui/tooltip.tsx';
import type { Dataset, DatasetDetail } from '@/engine/model/api/datasets.ts';
import { isNestedWord, type Field } from '@/engine/model/data-type.ts';
import { isProgram } from '@/engine/model/job.ts';
import type { ColumnProfile } from '@/engine/model/profile.ts';
import { searchText } from '@/engine/model/search-text.ts';
import { quoteName } from '../sql-text.ts';
import type { CheckedJob } from '../use-job-check.ts';

const FEW_COLUMNS = 12;
const MOST_LISTED = 100;
const ROW =
  'flex h-6 w-full items-center gap-1.5 rounded px-1.5 text-left -outline-offset-2 hover:bg-sunken';

const property = (name: string) =>
  /^[a-z_$][\w$]*$/i.test(name) ? `row.${name}` : `row[${JSON.stringify(name)}]`;

const asText = (name: string) => JSON.stringify(name);

/** The job's tables and their columns. A click puts a name into the source. */
export function TableList({
  job: { bindings, outline },
  onInsert,
}: {
  job: CheckedJob;
  onInsert: (text: string) => void;
}) {
  const [search, setSearch] = useState('');
  const bound = bindings.flatMap(({ table, dataset }) => (dataset ? { table, dataset } : []));
  const spell = outline.kind === 'script' ? property : isProgram(outline.kind) ? asText : quoteName;
  return (
    // The editor alone sets the height.
    <div
      role="group"
      aria-label="Tables and columns"
      className="relative h-32 border-t bg-canvas text-xs @xl:col-start-1 @xl:row-start-1 @xl:h-auto @xl:w-48 @xl:border-t-0 @xl:border-r"
    >
      <div className="absolute inset-0 overflow-y-auto p-1.5">
        {bound.flatMap(({ dataset }) => dataset.fields).length > FEW_COLUMNS && (
          <Input
            compact
            type="search"
            aria-label="Find a column"
            placeholder="Find a column…"
            className="mb-1 w-full"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        )}
        {bound.map(({ table, dataset }) => (
          <div key={table}>
            <button
              type="button"
              disabled={outline.kind === 'script'}
              className={`${ROW} font-medium`}
              onClick={() => onInsert(spell(table))}
            >
              <Table2 className="size-3 shrink-0 text-muted" aria-hidden />
              <span className="truncate">{table}</span>
              {dataset.rows !== undefined && (
                <span className="ml-auto font-normal whitespace-nowrap text-muted">
                  {formatCompact(dataset.rows)} rows
                </span>
              )}
            </button>
            <Columns dataset={dataset} search={search} onInsert={(name) => onInsert(spell(name))} />
          </div>
        ))}
      </div>
    </div>
  );
}

const untilLoaded = (dataset?: DatasetDetail) =>
  dataset && !['ready', 'failed'].includes(dataset.status) ? 1000 : 0;

function Columns({
  dataset,
  search,
  onInsert,
}: {
  dataset: Dataset;
  search: string;
  onInsert: (name: string) => void;
}) {
  const { profile = [] } =
    useApi('getDataset', { id: dataset.id }, { refreshInterval: untilLoaded }).data ?? {};
  const found = dataset.fields.filter(({ name }) => searchText(name).includes(searchText(search)));
  return (
    <ul className="pl-2">
      {found.slice(0, MOST_LISTED).map((field) => {
        const own = profile.find(({ name }) => name === field.name);
        return (
          <li key={field.name}>
            <Tooltip side="right" content={<Facts field={field} profile={own} />}>
              <button
                type="button"
                aria-label={`Insert ${field.name}`}
                className={ROW}
                onClick={() => onInsert(field.name)}
              >
                <TypeIcon type={field.type} />
                <span className="mr-auto truncate">{field.name}</span>
                {own && <Glance profile={own} />}
              </button>
            </Tooltip>
          </li>
        );
      })}
      {found.length > MOST_LISTED && (
        <li className="p-1.5 text-muted">and {formatCount(found.length - MOST_LISTED)} more</li>
      )}
    </ul>
  );
}

/** The shape of a column of numbers or times; for any other, how many values it has. */
function Glance({ profile: { type, histogram, distinct } }: { profile: ColumnProfile }) {
  if (isNestedWord(type)) return null;
  if (!histogram?.length)
    return <span className="whitespace-nowrap text-muted">{formatCompact(distinct)} distinct</span>;
  const tallest = Math.max(1, ...histogram.map(({ rows }) => rows));
  const bars = histogram.map(({ rows }, i) => `M${i} 1v${-rows / tallest}h1V1z`);
  return (
    <svg
      viewBox={`0 0 ${bars.length} 1`}
      preserveAspectRatio="none"
      className="h-3 w-11 shrink-0 fill-series-1/60"
      aria-hidden
    >
      <path d={bars.join('')} />
    </svg>
  );
}

function Facts({ field: { name, type }, profile }: { field: Field; profile?: ColumnProfile }) {
  const commonest = profile?.commonest?.slice(0, 3).map(({ value }) => cellText(value, type));
  return (
    <div className="wrap-anywhere">
      <p>
        <span className="font-semibold">{name}</span> <span className="text-muted">{type}</span>
      </p>
      {profile && isNestedWord(type) && <p>{formatCount(profile.missing)} missing</p>}
      {profile && !isNestedWord(type) && (
        <>
          <p>
            {!profile.distinctIsExact && 'About '}
            {plural(profile.distinct, 'distinct value')}, {formatCount(profile.missing)} missing
          </p>
          <p className="line-clamp-3">
            {commonest?.[0]
              ? `Commonest: ${commonest.join(', ')}`
              : `From ${cellText(profile.min, type)} to ${cellText(profile.max, type)}`}
          </p>
        </>
      )}
    </div>
  );
}
