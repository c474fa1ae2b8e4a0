import { useState } from 'react';
import useSWR from 'swr';
import { api } from '@/components/api/client.ts';
import { useDebounced } from '@/components/ui/use-debounced.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import type { JobCheck } from '@/engine/model/api/jobs.ts';
import type { RunRequest } from '@/engine/model/api/runs.ts';
import type { StagelightError } from '@/engine/model/errors.ts';
import { isProgram, type JobHeader, type JobKind, type Parameter } from '@/engine/model/job.ts';
import { K_MEANS_OPTIONS } from '@/engine/model/k-means.ts';
import { parameterNames } from '@/engine/model/parameter-names.ts';
import { assumedRoles } from './assumed-roles.ts';
import type { Draft } from './draft.ts';
import { argsOf } from './program-args.ts';
import { readSettings, type SettingsForm } from './setup/settings-form.ts';
import { useBindings } from './use-bindings.ts';

const TYPING_MS = 300;

/** What a job asks for. A check that a typing mistake cut short leaves it as it was. */
export interface Outline {
  kind: JobKind;
  header: JobHeader;
  tables: string[];
  /** The last sample that the header named, so that replacing the source keeps the data. */
  sample?: string;
}

function updated(outline: Outline, { kind, header, tables, error }: JobCheck): Outline {
  return {
    kind: kind ?? outline.kind,
    header: header ?? outline.header,
    sample: header?.sample ?? outline.sample,
    tables: tables.length > 0 || !error ? tables : outline.tables,
  };
}

/** The declared parameters, and those that the SQL uses, or k-means offers, without their being so. */
function parametersOf({ kind, header }: Outline, source: string): Record<string, Parameter> {
  if (kind === 'k-means') {
    const { features = { type: 'json' } as const, k, ...rest } = header.params;
    return { features, ...(k && { k }), ...K_MEANS_OPTIONS, ...rest };
  }
  if (isProgram(kind)) {
    const { args, ...others } = header.params;
    return others;
  }
  const declared = Object.keys(header.params).map((name) => name.toLowerCase());
  const undeclared = (kind === 'sql' ? parameterNames(source) : [])
    .filter((name) => !declared.includes(name.toLowerCase()))
    .map((name) => [name, { type: 'text' }] as const);
  return { ...header.params, ...Object.fromEntries(undeclared) };
}

function filled(values: Record<string, string>, known: object) {
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) => value && name in known),
  );
}

/** Unstated, the engine would give a program the names of all its tables, those in its text too. */
function argsParameter({ kind, header }: Outline, draft: Draft, inputs: Record<string, string>) {
  if (!isProgram(kind)) return {};
  const args = argsOf(draft.params.args);
  if (args.length > 0) return { args };
  if (header.params.args || Object.keys(inputs).every((table) => table === 'input')) return {};
  return { args: inputs.input ? ['input'] : [] };
}

/** Turns a draft into a request, and has the server check it whenever typing pauses. */
export function useJobCheck(source: string, draft: Draft, first: Outline, datasets: Dataset[]) {
  const [outline, setOutline] = useState(first);
  const parameters = parametersOf(outline, source);
  const { bindings, pending } = useBindings(outline, draft, datasets);
  const inputs = Object.fromEntries(
    bindings.flatMap(({ table, dataset }) => (dataset ? [[table, dataset.id] as const] : [])),
  );
  const onCluster = bindings.some(({ dataset }) => dataset?.cluster);
  const form: SettingsForm = {
    ...draft.settings,
    engine: draft.settings.engine ?? (onCluster ? 'spark' : 'local'),
  };
  const { settings, errors } = readSettings(form);
  // What was assumed holds for one dataset, and only until a role is chosen by hand.
  const basis = JSON.stringify([inputs.input, draft.columns]);
  const [assumption, setAssumption] = useState({ basis, columns: {} });
  const chosen = filled(draft.columns, outline.header.roles);
  const assumed = filled(
    assumption.basis === basis ? assumption.columns : {},
    outline.header.roles,
  );
  const invocation = {
    source,
    inputs,
    params: { ...filled(draft.params, parameters), ...argsParameter(outline, draft, inputs) },
    columns: { ...assumed, ...chosen },
  };

  // A dataset's columns may change as it loads, so its status is part of the question.
  const states = bindings.map(({ dataset }) => dataset?.status);
  const question = JSON.stringify({ body: { ...invocation, ...settings }, states });
  const asked = useDebounced(pending ? null : question, TYPING_MS);
  const answer = useSWR<
    JobCheck & { source: string; question: string },
    StagelightError,
    [string, string] | null
  >(
    asked === null ? null : ['check', asked],
    async ([, question]) => {
      const { body } = JSON.parse(question) as { body: RunRequest };
      return { ...(await api('checkJob', { body })), source: body.source!, question };
    },
    { keepPreviousData: true, dedupingInterval: 0, shouldRetryOnError: false },
  );

  const check = answer.data;
  const [seen, setSeen] = useState<JobCheck>();
  if (check && check !== seen) {
    setSeen(check);
    setOutline(updated(outline, check));
    if (check.question === question)
      setAssumption({ basis, columns: { ...assumed, ...assumedRoles(check) } });
  }

  return {
    outline,
    parameters,
    bindings,
    /** The job's sample is about to become its input. */
    pending,
    invocation,
    /** Roles that were given the only column that can play them. */
    assumed,
    form,
    settings,
    settingErrors: errors,
    check,
    /** Whether `check` is of the draft as it stands. */
    isCurrent: check?.question === question,
    /** Why no check could be made. */
    failure: answer.error,
  };
}

export type CheckedJob = ReturnType<typeof useJobCheck>;
