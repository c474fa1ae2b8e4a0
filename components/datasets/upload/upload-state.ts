import { useSyncExternalStore } from 'react';
import { api } from '@/components/api/client.ts';
import { uploadFile } from '@/components/api/upload.ts';
import { refresh } from '@/components/api/use-api.ts';
import { formatSize } from '@/components/ui/format.ts';
import type { ChosenFile } from './chosen-files.ts';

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

export interface Outcome {
  /** The datasets that were made. */
  ids: string[];
  /** Why each of the others was not. */
  refusals: string[];
}

/** What one request sends. */
interface Parcel {
  name: string;
  files: File[];
  body: File | FormData;
}

const sizeOf = (files: File[]) => files.reduce((sum, { size }) => sum + size, 0);

function parcelsOf(chosen: ChosenFile[], tableName: string | undefined): Parcel[] {
  const files = chosen.filter(({ reason }) => !reason).map(({ file }) => file);
  if (!tableName) return files.map((file) => ({ name: file.name, files: [file], body: file }));
  const body = new FormData();
  for (const { file, name, reason } of chosen) {
    if (reason) body.append(reason, name);
    else body.append('file', file, name);
  }
  return [{ name: tableName, files, body }];
}

/** A browser shows a refusal in mid-upload as a lost connection, so ask beforehand. */
function checkSizes(files: File[], uploadBytes: number): void {
  const large = files.find(({ size }) => size > uploadBytes);
  if (!large) return;
  throw new Error(
    `${large.name} is ${formatSize(large.size)}, and this server takes uploads of up to ${formatSize(uploadBytes)}.`,
  );
}

/**
 * With `tableName` the files become one table, or else nothing. Without it each is tried in turn,
 * whatever becomes of the others, until the upload is cancelled.
 */
export async function uploadFiles(chosen: ChosenFile[], tableName?: string): Promise<Outcome> {
  if (current) throw new Error('Another upload is under way. Wait for it, or cancel it.');
  const controller = new AbortController();
  const parcels = parcelsOf(chosen, tableName);
  const totalBytes = sizeOf(parcels.flatMap(({ files }) => files));
  const began = performance.now();
  const report = (name: string, sentBytes: number) => {
    const bytesPerSecond = (sentBytes * 1000) / Math.max(1, performance.now() - began);
    publish({ name, sentBytes, totalBytes, bytesPerSecond, cancel: () => controller.abort() });
  };

  const outcome: Outcome = { ids: [], refusals: [] };
  let done = 0;
  window.addEventListener('beforeunload', warnOfLeaving);
  try {
    report(parcels[0]!.name, 0);
    const { uploadBytes } = (await api('getSystem')).limits;
    for (const [index, { name, files, body }] of parcels.entries()) {
      const label = parcels.length > 1 ? `${name} (${index + 1} of ${parcels.length})` : name;
      const size = sizeOf(files);
      const onProgress = (bytes: number) => report(label, done + Math.min(bytes, size));
      try {
        checkSizes(files, uploadBytes);
        outcome.ids.push((await uploadFile(name, body, onProgress, controller.signal)).id);
      } catch (error) {
        if (controller.signal.aborted) return { ...outcome, ids: [] };
        const { message } = error as Error;
        outcome.refusals.push(message.includes(name) ? message : `${name}: ${message}`);
      }
      done += size;
    }
    return outcome;
  } finally {
    window.removeEventListener('beforeunload', warnOfLeaving);
    await refresh('listDatasets');
    publish(undefined);
  }
}
