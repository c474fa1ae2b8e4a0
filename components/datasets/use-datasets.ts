import { useApi } from '@/components/api/use-api.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { isBusy } from './dataset-status.tsx';

const whileAnyIsBusy = (datasets?: Dataset[]) => (datasets?.some(isBusy) ? 500 : 0);
const whileBusy = (dataset?: Dataset) => (dataset && isBusy(dataset) ? 250 : 0);

export function useDatasets() {
  return useApi('listDatasets', {}, { refreshInterval: whileAnyIsBusy });
}

export function useDataset(id: string) {
  return useApi('getDataset', { id }, { refreshInterval: whileBusy });
}
