import { useSyncExternalStore } from 'react';
import { api } from '@/components/api/client.ts';
import { uploadFile } from '@/components/api/upload.ts';
import { refresh } from '@/components/api/use-api.ts';
import { formatSize } from '@/components/ui/format.ts';

export interface Upload {
  name: string;
  sentBytes: number;
  totalBytes: number;
  bytesPerSecond: number;
  cancel: () => void;
}

// An upload lives outside React, so that it goes on while its owner looks at other pages.
let current: Upload | undefined;
const listeners = new Set<() => void>();

function publish(upload: Upload | undefined) {
  current = upload;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** The upload under way, if there is one. */
export function useUpload(): Upload | undefined {
  return useSyncExternalStore(
    subscribe,
    () => current,
    () => undefined,
  );
}

const warnOfLeaving = (event: Event) => event.preventDefault();

/** A browser shows a refusal in mid-upload as a lost connection, so ask beforehand. */
async function checkSizes(files: File[]) {
  const { uploadBytes } = (await api('getSystem')).limits;
  const large = files.find(({ size }) => size > uploadBytes);
  if (!large) return;
  throw new Error(
    `${large.name} is ${formatSize(large.size)}, and this server takes uploads of up to ${formatSize(uploadBytes)}.`,
  );
}

/**
 * Uploads files in turn and gives their datasets' ids: none if it was cancelled. With `tableName`
 * they become one table, or else, on any failure, nothing.
 */
export async function uploadFiles(files: File[], tableName?: string): Promise<string[]> {
  if (current) throw new Error('Another upload is under way. Wait for it, or cancel it.');
  const controller = new AbortController();
  const totalBytes = files.reduce((sum, { size }) => sum + size, 0);
  const began = performance.now();
  const report = (name: string, sentBytes: number) => {
    const bytesPerSecond = (sentBytes * 1000) / Math.max(1, performance.now() - began);
    publish({ name, sentBytes, totalBytes, bytesPerSecond, cancel: () => controller.abort() });
  };

  const ids: string[] = [];
  let done = 0;
  window.addEventListener('beforeunload', warnOfLeaving);
  try {
    report(files[0]!.name, 0);
    await checkSizes(files);
    for (const [index, file] of files.entries()) {
      const name = files.length > 1 ? `${file.name} (${index + 1} of ${files.length})` : file.name;
      const onProgress = (bytes: number) => report(name, done + bytes);
      ids.push((await uploadFile(file, onProgress, controller.signal)).id);
      done += file.size;
    }
    if (!tableName) return ids;
    const body = { name: tableName, datasets: ids, replace: true };
    return [(await api('combineDatasets', { body })).id];
  } catch (error) {
    if (tableName) await Promise.allSettled(ids.map((id) => api('deleteDataset', { id })));
    if (controller.signal.aborted) return [];
    throw error;
  } finally {
    window.removeEventListener('beforeunload', warnOfLeaving);
    await refresh('listDatasets');
    publish(undefined);
  }
}
