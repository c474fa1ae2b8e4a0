import useSWR from 'swr';
import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import type { Draft } from './draft.ts';

export interface Binding {
  table: string;
  /** False for a table that was added, and that the job does not read yet. */
  used: boolean;
  dataset?: Dataset;
}

async function createSample([, id]: [string, string]) {
  const dataset = await api('createSample', { id, body: {} });
  await refresh('listDatasets');
  return dataset.id;
}

const stem = ({ name }: Dataset) => name.replace(/\..*/, '').toLowerCase();

/**
 * The dataset of each table: the one chosen, if it still exists. Failing that, `input` is the job's
 * sample and any other table the dataset of the same name.
 */
export function useBindings(
  { tables, sample }: { tables: string[]; sample?: string },
  chosen: Draft['inputs'],
  datasets: Dataset[],
) {
  const withId = (wanted?: string) => datasets.find(({ id }) => id === wanted);
  const wantsSample = sample && tables.includes('input') && !withId(chosen.input);
  const generated = useSWR(wantsSample ? ['sample', sample] : null, createSample, {
    dedupingInterval: 0,
    shouldRetryOnError: false,
  });

  function fallback(table: string) {
    if (table === 'input') return withId(generated.data);
    return datasets.find((dataset) => stem(dataset) === table.toLowerCase());
  }
  const added = Object.keys(chosen).filter((table) => withId(chosen[table]));
  const bindings: Binding[] = [...new Set([...tables, ...added])].map((table) => ({
    table,
    used: tables.includes(table),
    dataset: withId(chosen[table]) ?? fallback(table),
  }));
  return { bindings, pending: generated.isValidating && !withId(generated.data) };
}
