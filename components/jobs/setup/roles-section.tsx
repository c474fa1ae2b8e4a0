import { Field, Options, Select } from '@/components/ui/fields.tsx';
import type { ChangeDraft, Draft } from '../draft.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { Section } from './section.tsx';

export function RolesSection({
  job,
  draft,
  change,
}: {
  job: CheckedJob;
  draft: Draft;
  change: ChangeDraft;
}) {
  const roles = Object.entries(job.outline.header.roles);
  if (roles.length === 0) return null;
  const names = (job.check?.inputFields.input ?? []).map(({ name }) => name);

  return (
    <Section title="Roles">
      {roles.map(([role, { description, lines }]) => {
        const { column, candidates = [] } = job.check?.roles[role] ?? {};
        const value = draft.columns[role] || (lines ? '' : (column ?? ''));
        const isOpen = !value && !lines && names.length > 0 && job.isCurrent;
        const others = names.filter((name) => !candidates.includes(name));
        return (
          <Field
            inline
            key={role}
            label={<span title={description}>{role}</span>}
            hint={
              isOpen
                ? `Choose its column${description ? `: ${description}` : ''}.`
                : role in job.assumed && 'The only column that fits.'
            }
          >
            <Select
              compact
              title={description}
              disabled={names.length === 0}
              value={value}
              onChange={(event) =>
                change({ columns: { ...draft.columns, [role]: event.target.value } })
              }
            >
              {(lines || !value) && <option value="">{lines ? 'Whole lines' : 'Choose…'}</option>}
              <Options values={names.filter((name) => candidates.includes(name))} />
              {others.length > 0 && (
                <optgroup label="Other columns">
                  <Options values={others} />
                </optgroup>
              )}
            </Select>
          </Field>
        );
      })}
    </Section>
  );
}
