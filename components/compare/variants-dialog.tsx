import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { useApi } from '@/components/api/use-api.ts';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Checkbox, Field, Input, Select } from '@/components/ui/fields.tsx';
import { plural } from '@/components/ui/format.ts';
import { Segmented } from '@/components/ui/segmented.tsx';
import { workerCounts } from '@/engine/model/comparison-variants.ts';
import type { Experiment, ExperimentInput } from '@/engine/model/comparison.ts';
import { isProgram, type JobKind } from '@/engine/model/job.ts';
import { QUESTIONS, variantsOf, type Choices } from './variant-choices.ts';

interface VariantsDialogProps {
  kind: JobKind;
  start: (experiment: ExperimentInput) => Promise<{ id: string }>;
  onClose: () => void;
}

const OPTIONS = Object.entries(QUESTIONS).map(([value, { label }]) => ({
  value: value as Choices['question'],
  label,
}));

export function VariantsDialog({ kind, start, onClose }: VariantsDialogProps) {
  const router = useRouter();
  const cores = useApi('getSystem').data?.cores;
  const hasSpark = useApi('getSpark').data?.state === 'connected';
  const [question, setQuestion] = useState<Choices['question']>('workers');
  const [typed, setTyped] = useState<Record<string, string>>({ reducers: '1, 2, 4' });
  const [extras, setExtras] = useState({ sequential: false, spark: false, sweep: false });
  const [repeat, setRepeat] = useState(5);
  const [cache, setCache] = useState<Experiment['cache']>('warm');
  const counts = typed[question] ?? workerCounts(cores ?? 2).join(', ');
  const extra = (name: keyof typeof extras) => ({
    checked: extras[name],
    onChange: () => setExtras({ ...extras, [name]: !extras[name] }),
  });

  async function submit() {
    const variants = variantsOf({ question, counts, ...extras });
    const { id } = await start({ variants, repeat, cache, sweep: extras.sweep });
    router.push(`/compare/${id}`);
  }

  return (
    <Dialog
      title="Compare variants"
      description="Each variant is warmed up, then timed in turn with nothing else running."
      action="Compare"
      onSubmit={submit}
      onClose={onClose}
    >
      <div className="flex flex-col gap-1.5">
        <Segmented label="What to vary" options={OPTIONS} value={question} onChange={setQuestion} />
        <p className="text-xs text-muted">{QUESTIONS[question].asks}</p>
      </div>
      {(question === 'workers' || question === 'reducers') && (
        <Field
          label={question === 'workers' ? 'Worker counts' : 'Reducer counts'}
          hint={
            cores && `The server has ${plural(cores, 'core')}. The first count is the baseline.`
          }
        >
          <Input
            value={counts}
            onChange={(event) => setTyped({ ...typed, [question]: event.target.value })}
          />
        </Field>
      )}
      <div className="grid grid-cols-2 gap-3">
        <Field label="Timed runs of each">
          <Select value={repeat} onChange={(event) => setRepeat(Number(event.target.value))}>
            {[3, 5, 10, 20].map((count) => (
              <option key={count}>{count}</option>
            ))}
          </Select>
        </Field>
        <Field label="Each run starts from">
          <Select value={cache} onChange={(event) => setCache(event.target.value as typeof cache)}>
            <option value="warm">Cached columns</option>
            <option value="cold">The file's text</option>
          </Select>
        </Field>
      </div>
      <Checkbox
        label="Add a sequential baseline"
        hint={isProgram(kind) ? 'One thread.' : 'One thread, one partition and no shuffle.'}
        {...extra('sequential')}
      />
      <Checkbox
        label="Add Spark"
        hint={
          hasSpark
            ? 'Staging the data is timed apart.'
            : 'No cluster is connected. Settings says more.'
        }
        disabled={!hasSpark}
        {...extra('spark')}
      />
      {!isProgram(kind) && (
        <Checkbox
          label="Sweep over sizes"
          hint="Also times fractions of the data, to find where a variant starts to pay."
          {...extra('sweep')}
        />
      )}
    </Dialog>
  );
}
