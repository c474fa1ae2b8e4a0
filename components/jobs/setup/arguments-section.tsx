import { Field, Input } from '@/components/ui/fields.tsx';
import { isProgram } from '@/engine/model/job.ts';
import { parameterText, type ChangeDraft, type Draft } from '../draft.ts';
import { argsText } from '../program-args.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { Section } from './section.tsx';

export function ArgumentsSection({
  job,
  draft,
  change,
}: {
  job: CheckedJob;
  draft: Draft;
  change: ChangeDraft;
}) {
  const { kind, header } = job.outline;
  if (!isProgram(kind)) return null;
  const preset = argsText(parameterText(header.params.args?.default));
  return (
    <Section title="Program">
      <Field
        label="Arguments"
        hint={
          header.params.args?.description ??
          'As on a command line. A file’s name stands for a dataset.'
        }
      >
        <Input
          className="font-mono"
          autoCapitalize="off"
          spellCheck={false}
          placeholder={
            preset || (job.bindings.some(({ table }) => table === 'input') ? 'input' : 'None')
          }
          value={argsText(draft.params.args)}
          onChange={({ target }) => change({ params: { ...draft.params, args: target.value } })}
        />
      </Field>
    </Section>
  );
}
