// What sets past runs apart. A time may be put down to a cause only where nothing else differs.
import type { VariantResult, Work } from './comparison-result.ts';
import { differingSettings } from './comparison-variants.ts';
import type { RunSettings } from './run-settings.ts';

const SETTING_NAMES: Record<keyof RunSettings, string> = {
  engine: 'engine',
  workers: 'workers',
  partitionSize: 'partition size',
  reducers: 'reducers',
  combine: 'the combiner',
  cache: 'caching',
  shuffle: 'the shuffle',
  memory: 'memory',
  sequential: 'running sequentially',
  killWorkerAfter: 'a lost worker',
  output: 'output',
};

const valueText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

/** The keys whose values are not the same in all records. A value and its text are the same. */
export function differingKeys(records: Record<string, unknown>[]): string[] {
  const keys = new Set(records.flatMap((record) => Object.keys(record)));
  return [...keys].filter(
    (key) => new Set(records.map((record) => valueText(record[key]))).size > 1,
  );
}

function workDifferences(works: Work[]) {
  const ids = works.map(({ inputs }) =>
    Object.fromEntries(Object.entries(inputs).map(([table, { id }]) => [table, id])),
  );
  return {
    source: works.some(({ source }) => source.trim() !== works[0]!.source.trim()),
    tables: differingKeys(ids),
    params: differingKeys(works.map(({ params }) => params)),
    roles: differingKeys(works.map(({ columns }) => columns)),
  };
}

/** For each run, phrases for its job, data, parameters and columns, where the runs differ in them. */
export function describeWork(works: Work[]): string[][] {
  const { source, tables, params, roles } = workDifferences(works);
  const texts = (name: string) => [
    ...new Set(works.filter((work) => work.name === name).map((work) => work.source.trim())),
  ];
  return works.map((work) => {
    const versions = texts(work.name);
    const version =
      versions.length > 1 ? ` (version ${versions.indexOf(work.source.trim()) + 1})` : '';
    return [
      ...(source ? [work.name + version] : []),
      ...tables.flatMap((table) => work.inputs[table]?.name ?? []),
      ...params.flatMap((name) => {
        if (name in work.params) return `${name} = ${valueText(work.params[name])}`;
        const takesIt = works.some((other) => other.source === work.source && name in other.params);
        return takesIt ? `${name} unstated` : [];
      }),
      ...roles.flatMap((role) => (role in work.columns ? `${work.columns[role]} as ${role}` : [])),
    ];
  });
}

/** All that differs between two past runs and may bear on their times. */
export function differencesBetween(a: VariantResult, b: VariantResult): string[] {
  const settings = differingSettings([a.settings, b.settings]);
  const found = settings.includes('engine')
    ? ['engine']
    : settings.map((key) => SETTING_NAMES[key]);
  if (!a.work || !b.work) return found;
  const { source, tables, params, roles } = workDifferences([a.work, b.work]);
  const work = [
    source && 'source',
    tables[0] && 'data',
    params[0] && 'parameters',
    roles[0] && 'columns',
  ];
  // The same dataset may have been read another way since.
  if (!work.some(Boolean) && a.engine === b.engine && a.rows !== b.rows) work.push('the rows read');
  const byChance = a.cached !== b.cached && !settings.includes('cache') && a.engine === b.engine;
  return [...work, ...found, byChance && 'what was cached'].filter(
    (name) => typeof name === 'string',
  );
}
