import Link from 'next/link';
import { useApi } from '@/components/api/use-api.ts';
import { Checkbox, Field, Input } from '@/components/ui/fields.tsx';
import { plural } from '@/components/ui/format.ts';
import { Message } from '@/components/ui/message.tsx';
import { Segmented } from '@/components/ui/segmented.tsx';
import { Section } from './section.tsx';
import type { SettingErrors, SettingsForm } from './settings-form.ts';

const ENGINES = [
  { value: 'local', label: 'Local' },
  { value: 'spark', label: 'Spark' },
] as const;

const TYPED = [
  ['partitionSize', 'Partition size', 'Automatic, or 8 MB'],
  ['reducers', 'Reducers', 'Automatic'],
  ['memory', 'Memory budget', 'Automatic, or 1 GB'],
  ['killWorkerAfter', 'Kill a worker at task', 'Never'],
] as const;

interface EngineProps {
  isProgram: boolean;
  form: SettingsForm;
  errors: SettingErrors;
  change: (changes: SettingsForm) => void;
}

export function EngineSection(props: EngineProps) {
  const { engine = 'local' } = props.form;
  return (
    <Section title="Engine">
      <Segmented
        label="Engine"
        options={ENGINES}
        value={engine}
        onChange={(engine) => props.change({ engine })}
      />
      {engine === 'spark' ? <SparkSettings {...props} /> : <LocalSettings {...props} />}
    </Section>
  );
}

function LocalSettings({ isProgram, form, errors, change }: EngineProps) {
  const cores = useApi('getSystem').data?.cores;
  const crowded =
    cores && Number(form.workers) > cores && `More than the server’s ${plural(cores, 'core')}.`;
  const changed = [
    ...TYPED.map(([key]) => form[key]),
    form.combine === false,
    form.cache === false,
    form.shuffle === 'disk',
    form.sequential,
  ].filter(Boolean).length;

  return (
    <>
      <Field inline label="Workers" hint={crowded} error={errors.workers}>
        <Input
          compact
          type="number"
          min={1}
          placeholder={cores ? `${cores}, one per core` : ''}
          value={form.workers ?? ''}
          onChange={(event) => change({ workers: event.target.value })}
        />
      </Field>
      <details className="text-xs/5">
        <summary className="rounded-xs font-medium text-muted hover:text-ink">
          Further settings {changed > 0 && <span className="text-accent">· {changed} changed</span>}
        </summary>
        <div className="mt-2 flex flex-col gap-2">
          {TYPED.map(([key, label, placeholder]) => (
            <Field inline key={key} label={label} error={errors[key]}>
              <Input
                compact
                placeholder={placeholder}
                value={form[key] ?? ''}
                onChange={(event) => change({ [key]: event.target.value })}
              />
            </Field>
          ))}
          <Checkbox
            label="Combine before a shuffle"
            checked={form.combine ?? true}
            onChange={({ target }) => change({ combine: target.checked ? undefined : false })}
          />
          <Checkbox
            label={isProgram ? 'Keep what the program caches' : 'Use the column cache'}
            checked={form.cache ?? true}
            onChange={({ target }) => change({ cache: target.checked ? undefined : false })}
          />
          <Checkbox
            label="Shuffle on disk, as MapReduce does"
            checked={form.shuffle === 'disk'}
            onChange={({ target }) => change({ shuffle: target.checked ? 'disk' : undefined })}
          />
          <Checkbox
            label="Sequential: one thread, no shuffle"
            checked={form.sequential ?? false}
            onChange={({ target }) => change({ sequential: target.checked || undefined })}
          />
        </div>
      </details>
    </>
  );
}

function SparkSettings({ form, errors, change }: EngineProps) {
  const spark = useApi('getSpark', {}, { refreshInterval: 5000 }).data;
  if (!spark) return <p className="text-xs text-muted">Looking for the cluster…</p>;
  const executors = spark.state === 'connected' && spark.executors.length;
  return (
    <>
      <p
        role="status"
        className={`text-xs wrap-anywhere ${spark.state === 'connected' ? 'text-muted' : 'text-warning'}`}
      >
        {spark.state === 'connected' ? (
          `Connected to Spark ${spark.version}${executors ? `, with ${plural(executors, 'executor')}` : ''}.`
        ) : (
          <Message>{spark.message}</Message>
        )}{' '}
        <Link href="/settings" className="link">
          Details
        </Link>
      </p>
      {spark.roots.length > 0 && (
        <Field
          label="Write the result to"
          hint={`Optional: a new folder under ${spark.roots.join(', ')}`}
          error={errors.output}
        >
          <Input
            compact
            value={form.output ?? ''}
            onChange={(event) => change({ output: event.target.value })}
          />
        </Field>
      )}
    </>
  );
}
