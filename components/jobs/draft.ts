import { store, storedUnder, useStoredUnder } from '@/components/ui/use-stored.ts';
import type { DatasetReference } from '@/engine/model/api/common.ts';
import type { JobSetup } from '@/engine/model/api/jobs.ts';
import type { JobKind } from '@/engine/model/job.ts';
import type { QueryForm } from './query-form/write-query.ts';
import { formFromSettings, type SettingsForm } from './setup/settings-form.ts';

/**
 * Everything on a job's page that has been changed and not saved. It survives a reload. A stored job
 * has one draft, under its id. Each new job, and each edit of a past run, has one of its own.
 */
export interface Draft {
  /** Absent while it is the same as the stored job's. */
  source?: string;
  /** Dataset ids by table name; empty where none is chosen. */
  inputs: Record<string, string>;
  /** As typed. The server reads each by its declared type. */
  params: Record<string, string>;
  columns: Record<string, string>;
  settings: SettingsForm;
  /** What those datasets were, to name one that has been deleted since. */
  known?: DatasetReference[];
  /** The form that last wrote the query. */
  form?: QueryForm;
  /** The stored job that it is an edit of, and the version of that job which it began from. */
  job?: string;
  version?: string;
  kind?: JobKind;
  changedAt?: string;
}

export type ChangeDraft = (changes: Partial<Draft>) => void;

export const EMPTY_DRAFT: Draft = { inputs: {}, params: {}, columns: {}, settings: {} };

const PREFIX = 'stagelight:draft:';

export const draftKey = (name: string) => PREFIX + name;
export const useDrafts = () => useStoredUnder<Draft>(PREFIX);
export const storedDrafts = () => storedUnder<Draft>(PREFIX);

export function forgetDrafts() {
  for (const [name] of storedDrafts()) store(draftKey(name), undefined);
}

export const newDraftName = () => `new:${Math.random().toString(36).slice(2, 10)}`;
/** Whether a draft stands alone. No job's id has a colon. */
export const isLoose = (name: string) => name.includes(':');

/** The editor ends every line with LF, and spans must count the same characters as it does. */
export const withLineFeeds = (source: string) => source.replace(/\r\n?/g, '\n');

export function parameterText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function mapped<From, To>(record: Record<string, From>, map: (value: From) => To) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

export const datasetIds = (inputs: JobSetup['inputs']) => mapped(inputs, ({ id }) => id);

/** Of a saved job, or of a run. */
export function draftOfSetup({ inputs, params, columns, settings }: JobSetup): Draft {
  return {
    inputs: datasetIds(inputs),
    known: Object.values(inputs),
    params: mapped(params, parameterText),
    columns,
    settings: formFromSettings(settings),
  };
}

export function sameSetup(a: Draft, b: Draft): boolean {
  const stated = (record: object) =>
    JSON.stringify(
      Object.entries(record)
        .filter(([, value]) => value !== '' && value !== undefined)
        .sort(),
    );
  return (['inputs', 'params', 'columns', 'settings'] as const).every(
    (part) => stated(a[part]) === stated(b[part]),
  );
}

/** Roles and k-means' features were columns of the old dataset, so they are chosen afresh. */
export function withInput(draft: Draft, table: string, dataset: string): Partial<Draft> {
  const inputs = { ...draft.inputs, [table]: dataset };
  if (table !== 'input' || draft.inputs.input === dataset) return { inputs };
  const { features, centroids, ...others } = draft.params;
  return { inputs, columns: {}, params: draft.kind === 'k-means' ? others : draft.params };
}
