import { Checkbox, Field, Input } from '@/components/ui/fields.tsx';
import { isNumeric } from '@/engine/model/data-type.ts';
import type { Parameter } from '@/engine/model/job.ts';
import { looksLikeId } from '@/engine/model/k-means.ts';
import { parameterText, type ChangeDraft, type Draft } from '../draft.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { Section } from './section.tsx';

interface ControlProps {
  name: string;
  /** As typed; empty leaves the parameter to its default. */
  text: string;
  onChange: (text: string) => void;
}

export function ParametersSection({
  job,
  draft,
  change,
}: {
  job: CheckedJob;
  draft: Draft;
  change: ChangeDraft;
}) {
  const parameters = Object.entries(job.parameters);
  if (parameters.length === 0) return null;
  const numeric = (job.check?.inputFields.input ?? []).filter(({ type }) => isNumeric(type));
  const skipsIds = draft.params.skip_ids || parameterText(job.parameters.skip_ids?.default);
  const measures = numeric.filter((field) => skipsIds !== 'true' || !looksLikeId(field));
  return (
    <Section title="Parameters">
      {parameters.map(([name, parameter]) => {
        const onChange = (text: string) => change({ params: { ...draft.params, [name]: text } });
        const props = { name, text: draft.params[name] ?? '', onChange };
        return job.outline.kind === 'k-means' && name === 'features' && numeric.length > 0 ? (
          <FeatureChoice
            key={name}
            {...props}
            columns={numeric.map((it) => it.name)}
            usual={(measures.length > 0 ? measures : numeric).map((it) => it.name)}
            preset={parameter.default}
          />
        ) : (
          <ParameterControl key={name} {...props} parameter={parameter} />
        );
      })}
    </Section>
  );
}

function ParameterControl({
  name,
  text,
  onChange,
  parameter,
}: ControlProps & { parameter: Parameter }) {
  const { type, description } = parameter;
  const preset = parameterText(parameter.default);
  if (type === 'boolean') {
    return (
      <Checkbox
        label={<span className="text-xs font-medium">{name}</span>}
        hint={description}
        checked={(text || preset) === 'true'}
        onChange={(event) => onChange(String(event.target.checked))}
      />
    );
  }
  return (
    <Field inline label={name} hint={description}>
      <Input
        compact
        type={type === 'date' ? 'date' : 'text'}
        inputMode={type === 'integer' && (parameter.min ?? -1) >= 0 ? 'numeric' : undefined}
        placeholder={preset || 'Unstated'}
        // A date's box shows no placeholder.
        value={type === 'date' ? text || preset : text}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

function parseList(text: string): unknown[] | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return Array.isArray(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** K-means' features as a checkbox for each numeric column, in place of a list in JSON. */
function FeatureChoice(
  props: ControlProps & { columns: string[]; usual: string[]; preset: unknown },
) {
  const { name, text, onChange, columns, usual, preset } = props;
  const listed = parseList(text || parameterText(preset));
  // No features stands for the usual ones, so the last one stays ticked.
  const chosen = listed?.length ? columns.filter((column) => listed.includes(column)) : usual;
  function toggle(column: string, on: boolean) {
    const next = columns.filter((it) => (it === column ? on : chosen.includes(it)));
    onChange(next.join() === usual.join() && !preset ? '' : JSON.stringify(next));
  }
  return (
    <div
      role="group"
      aria-label={name}
      className="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)] gap-x-3"
    >
      <span className="text-xs/5 font-medium">{name}</span>
      <div className="-m-1 flex max-h-40 flex-col gap-1 overflow-y-auto p-1 text-xs/5 wrap-anywhere">
        {columns.map((column) => (
          <Checkbox
            key={column}
            label={column}
            checked={chosen.includes(column)}
            disabled={chosen.length === 1 && chosen[0] === column}
            hint={chosen.length === 1 && chosen[0] === column && 'At least one is needed.'}
            onChange={(event) => toggle(column, event.target.checked)}
          />
        ))}
      </div>
    </div>
  );
}
