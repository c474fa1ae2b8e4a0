import type { RunDetail } from '@/engine/model/api/runs.ts';
import { formFromSettings, type SettingsForm } from './setup/settings-form.ts';

/** Everything on a job's page that has been changed and not saved. It survives a reload. */
export interface Draft {
  /** Absent while it is the same as the saved source. */
  source?: string;
  /** Dataset ids by table name; empty where none is chosen. */
  inputs: Record<string, string>;
  /** As typed. The server reads each by its declared type. */
  params: Record<string, string>;
  columns: Record<string, string>;
  settings: SettingsForm;
}

export type ChangeDraft = (changes: Partial<Draft>) => void;

export const EMPTY_DRAFT: Draft = { inputs: {}, params: {}, columns: {}, settings: {} };

export const draftKey = (name: string) => `stagelight:draft:${name}`;

/** The editor ends every line with LF, and spans must count the same characters as it does. */
export const withLineFeeds = (source: string) => source.replace(/\r\n?/g, '\n');

export function parameterText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function draftOfRun({ inputs, params, columns, settings }: RunDetail): Draft {
  const mapped = <T>(record: Record<string, T>, map: (value: T) => string) =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
  return {
    inputs: mapped(inputs, ({ id }) => id),
    params: mapped(params, parameterText),
    columns,
    settings: formFromSettings(settings),
  };
}

/** Roles were given columns of the old dataset, so they are matched afresh. */
export function withInput(draft: Draft, table: string, dataset: string): Partial<Draft> {
  const keepsRoles = table !== 'input' || draft.inputs.input === dataset;
  return {
    inputs: { ...draft.inputs, [table]: dataset },
    columns: keepsRoles ? draft.columns : {},
  };
}
