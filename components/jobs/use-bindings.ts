import useSWR from 'swr';
import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { datasetFor } from '@/engine/model/dataset-names.ts';
import type { Draft } from './draft.ts';

export interface Binding {
  table: string;
  /** False for a table that was added, and that the job does not read yet. */
  used: boolean;
  dataset?: Dataset;
  /** Says which dataset was chosen, where it has been deleted since. */
  deleted?: string;
}

type WantedSample = readonly [table: string, { id: string; rows?: number }];

async function createSamples([, wanted]: [string, WantedSample[]]) {
  const ids: Record<string, string> = {};
  for (const [table, { id, rows }] of wanted)
    ids[table] = (await api('createSample', { id, body: { rows } })).id;
  await refresh('listDatasets');
  return ids;
}

/**
 * The dataset of each table: the one chosen. If that was deleted, nothing takes its place, except
 * that a sample is generated again. With none chosen, `input` is the job's sample, and any other
 * table the dataset of the same name.
 */
export function useBindings(
  { tables, sample }: { tables: string[]; sample?: string },
  { inputs: chosen, known }: Draft,
  datasets: Dataset[],
) {
  const withId = (wanted?: string) => datasets.find(({ id }) => id === wanted);
  const knownAs = (table: string) => known?.find(({ id }) => id === chosen[table]);
  const names = [...new Set([...tables, ...Object.keys(chosen).filter((table) => chosen[table])])];

  const wanted = names.flatMap((table): WantedSample[] => {
    const own = table === 'input' && sample !== undefined && { id: sample };
    const needed = chosen[table] ? !withId(chosen[table]) && knownAs(table)?.sample : own;
    return needed ? [[table, needed]] : [];
  });
  const generated = useSWR(wanted.length > 0 ? ['samples', wanted] : null, createSamples, {
    dedupingInterval: 0,
    shouldRetryOnError: false,
  });

  const bindings = names.map((table): Binding => {
    const used = tables.includes(table);
    const dataset = withId(chosen[table]) ?? withId(generated.data?.[table]);
    if (dataset || wanted.some(([name]) => name === table)) return { table, used, dataset };
    if (!chosen[table])
      return {
        table,
        used,
        dataset: table === 'input' ? undefined : datasetFor(table, datasets),
      };
    const name = knownAs(table)?.name;
    return {
      table,
      used,
      deleted: `${name ? `“${name}”` : 'The dataset that was chosen'} has been deleted.`,
    };
  });
  return {
    bindings,
    pending: generated.isValidating && wanted.some(([table]) => !withId(generated.data?.[table])),
  };
}
