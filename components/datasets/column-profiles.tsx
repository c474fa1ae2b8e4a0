import type { Answer } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import { cellText, columnFormatter } from '@/components/results/cell-text.ts';
import { TypeIcon } from '@/components/results/type-icon.tsx';
import { formatCompact, formatCount, formatPercent, plural } from '@/components/ui/format.ts';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import { isNestedWord, isNumeric } from '@/engine/model/data-type.ts';
import type { ColumnProfile } from '@/engine/model/profile.ts';

const COMMONEST_SHOWN = 4;

export function ColumnProfiles({ dataset, columns }: { dataset: DatasetDetail; columns: number }) {
  const averages = useApi(
    'getAverages',
    { id: dataset.id, query: { columns } },
    { revalidateOnFocus: false },
  );
  return (
    <ul className="-mr-px -mb-px grid grid-cols-[repeat(auto-fill,minmax(15rem,1fr))]">
      {dataset.profile.slice(0, columns).map((profile) => (
        <Profile
          key={profile.name}
          profile={profile}
          rows={dataset.rows ?? 0}
          averages={averages.data?.find(({ name }) => name === profile.name)}
          pending={averages.isLoading}
        />
      ))}
    </ul>
  );
}

interface ProfileProps {
  profile: ColumnProfile;
  rows: number;
  averages?: Answer<'getAverages'>[number];
  pending: boolean;
}

function Profile({ profile, rows, averages, pending }: ProfileProps) {
  const average = (key: 'mean' | 'median') =>
    pending ? '…' : cellText(averages?.[key] ?? '–', 'number');
  const { name, type, missing, distinct, distinctIsExact, min, max } = profile;
  const end = columnFormatter(profile, [min, max]);
  const facts = {
    Missing: missing > 0 ? `${formatCount(missing)} (${formatPercent(missing / rows)})` : '0',
    Distinct: isNestedWord(type)
      ? '–'
      : `${distinctIsExact ? '' : 'about '}${formatCount(distinct)}`,
    Range: min === null ? '–' : `${end(min)} to ${end(max)}`,
    ...(isNumeric(type) && { Mean: average('mean'), Median: average('median') }),
  };
  return (
    <li aria-label={name} className="flex min-w-0 flex-col gap-2.5 border-r border-b p-4 text-xs">
      <div className="flex items-center gap-1.5">
        <TypeIcon type={type} />
        <h3 className="truncate text-sm font-semibold">{name}</h3>
        <span className="ml-auto text-muted">{type}</span>
      </div>
      <div className="h-21.5">
        {profile.histogram ? <Distribution profile={profile} /> : <Commonest profile={profile} />}
      </div>
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-0.5">
        {Object.entries(facts).map(([term, value]) => (
          <div key={term} className="contents">
            <dt className="text-muted">{term}</dt>
            <dd className="truncate text-right normal-nums" title={value}>
              {value}
            </dd>
          </div>
        ))}
      </dl>
    </li>
  );
}

function Distribution({ profile: { name, type, histogram = [] } }: { profile: ColumnProfile }) {
  const tallest = Math.max(1, ...histogram.map(({ rows }) => rows));
  const [first, last] = [histogram[0]?.from, histogram.at(-1)?.to].map(
    (edge) => edge !== undefined && cellText(edge, type),
  );
  return (
    <div className="grid h-full grid-cols-[auto_minmax(0,1fr)] grid-rows-[minmax(0,1fr)_auto] gap-x-1.5 text-[11px]/4 text-muted">
      <span className="text-right">
        {formatCompact(tallest)}
        <br />
        rows
      </span>
      <div
        role="img"
        aria-label={`Histogram of ${name}`}
        className="flex h-full justify-center gap-px border-b border-line-strong"
      >
        {histogram.map(({ from, to, rows }, index) => (
          <div
            key={index}
            title={`${cellText(from, type)} to ${cellText(to, type)}: ${plural(rows, 'row')}`}
            className="flex flex-1 items-end hover:bg-sunken"
          >
            <div
              className="w-full rounded-t-xs bg-series-1/75"
              style={{ height: rows > 0 ? `max(2px, ${(rows / tallest) * 100}%)` : 0 }}
            />
          </div>
        ))}{' '}
      </div>
      <p className="col-start-2 flex justify-between gap-2 *:truncate">
        <span>{first}</span>
        <span>{last}</span>
      </p>
    </div>
  );
}

function Commonest({
  profile: { type, commonest = [], distinctIsExact },
}: {
  profile: ColumnProfile;
}) {
  const shown = commonest.slice(0, COMMONEST_SHOWN);
  return (
    <ol aria-label="Commonest values" className="flex flex-col gap-0.5">
      {shown.map(({ value, rows }, index) => (
        <li key={index} className="relative flex h-5 items-center justify-between gap-2 px-1.5">
          <span
            className="absolute inset-y-0 left-0 rounded-xs bg-accent-soft"
            style={{ width: `${(rows / shown[0]!.rows) * 100}%` }}
          />
          <span className="relative truncate">{cellText(value, type)}</span>
          <span className="relative shrink-0 text-muted tabular-nums">
            {distinctIsExact ? '' : '≥ '}
            {formatCount(rows)}
          </span>
        </li>
      ))}
    </ol>
  );
}
