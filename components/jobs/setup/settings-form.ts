import { runSettingsSchema, type RunSettings } from '@/engine/model/run-settings.ts';
import { formatSize, parseSize } from '@/engine/model/size.ts';

/** Run settings as a form holds them: typed text may be empty, or wrong. */
export interface SettingsForm extends Pick<
  RunSettings,
  'engine' | 'combine' | 'cache' | 'shuffle' | 'sequential'
> {
  workers?: string;
  reducers?: string;
  partitionSize?: string;
  memory?: string;
  killWorkerAfter?: string;
  output?: string;
}

export type SettingErrors = Partial<Record<keyof SettingsForm, string>>;

function sizeText(bytes?: number): string | undefined {
  if (bytes === undefined) return undefined;
  return parseSize(formatSize(bytes)) === bytes ? formatSize(bytes) : `${bytes} B`;
}

/** A drill and an output folder were for that one run, so they do not carry over. */
export function formFromSettings(settings: RunSettings): SettingsForm {
  const { engine, combine, cache, shuffle, sequential } = settings;
  return {
    ...{ engine, combine, cache, shuffle, sequential },
    workers: settings.workers?.toString(),
    reducers: settings.reducers?.toString(),
    partitionSize: sizeText(settings.partitionSize),
    memory: sizeText(settings.memory),
  };
}

function stated(form: SettingsForm) {
  const count = (text?: string) => (text ? Number(text) : undefined);
  if (form.engine === 'spark') {
    return { engine: form.engine, output: form.output ? { path: form.output } : undefined };
  }
  const { combine, cache, shuffle, sequential } = form;
  return {
    ...{ combine, cache, shuffle, sequential },
    workers: count(form.workers),
    reducers: count(form.reducers),
    killWorkerAfter: count(form.killWorkerAfter),
    partitionSize: form.partitionSize || undefined,
    memory: form.memory || undefined,
  };
}

/** The settings for the chosen engine; none of them if any has an error. */
export function readSettings(form: SettingsForm): {
  settings?: RunSettings;
  errors: SettingErrors;
} {
  const parsed = runSettingsSchema.safeParse(stated(form), {
    error: (issue) => {
      if (issue.code === 'too_big') return `must be at most ${issue.maximum}`;
      return issue.code === 'too_small'
        ? `must be at least ${issue.minimum}`
        : 'must be a whole number';
    },
  });
  const issues = parsed.error?.issues ?? [];
  const errors = issues.map(({ path, message }) => [String(path[0]), `This ${message}.`] as const);
  return { settings: parsed.data, errors: Object.fromEntries(errors) };
}
