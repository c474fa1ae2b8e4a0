import { useState } from 'react';
import { Input, Select } from '@/components/ui/fields.tsx';
import type { Control } from '@/engine/model/read-settings.ts';
import type { ReadChanges } from './use-read-changes.ts';

interface ControlProps {
  setting: Control;
  changes: ReadChanges;
  /** Outside a `Field`, its accessible name. */
  label?: string;
}

/** Shows a change while it is on its way, and what is in force once it is accepted or refused. */
export function ReadControl({ setting, changes: { change, pending }, label }: ControlProps) {
  const { key, choices } = setting;
  const value = pending[key] ?? setting.value;
  const [typed, setTyped] = useState<string>();
  if (choices) {
    return (
      <Select
        compact
        aria-label={label}
        value={value}
        onChange={({ target }) => change({ [key]: target.value })}
      >
        {choices.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </Select>
    );
  }
  // Each change loads the file again, so typed values count only once they are finished.
  function commit() {
    if (typed !== undefined && typed !== value) change({ [key]: typed || null });
    setTyped(undefined);
  }
  return (
    <Input
      compact
      aria-label={label}
      value={typed ?? value}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={commit}
      onKeyDown={(event) => event.key === 'Enter' && commit()}
    />
  );
}
