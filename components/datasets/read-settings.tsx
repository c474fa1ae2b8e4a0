import { X } from 'lucide-react';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Field, Input, Select } from '@/components/ui/fields.tsx';
import { formatSize } from '@/components/ui/format.ts';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import type { ReadSetting } from '@/engine/model/reading.ts';

/** Sets some read settings. One set to undefined is detected again. */
export type ChangeRead = (changes: Record<string, string | undefined>) => void;

interface ControlProps {
  setting: ReadSetting;
  onChange: ChangeRead;
  /** Outside a `Field`, its accessible name. */
  label?: string;
}

export function ReadControl({ setting: { key, value, choices }, onChange, label }: ControlProps) {
  if (choices) {
    return (
      <Select
        compact
        aria-label={label}
        value={value}
        onChange={({ target }) => onChange({ [key]: target.value })}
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
  const commit = (typed: string) => typed !== value && onChange({ [key]: typed || undefined });
  return (
    <Input
      compact
      aria-label={label}
      ref={(input) => {
        if (input && input !== document.activeElement) input.value = value;
      }}
      onBlur={({ target }) => commit(target.value)}
      onKeyDown={(event) => event.key === 'Enter' && commit(event.currentTarget.value)}
    />
  );
}

export function ReadSettings({
  dataset,
  onChange,
}: {
  dataset: DatasetDetail;
  onChange: ChangeRead;
}) {
  const { reading, read, files } = dataset;
  const given = Object.entries(read);
  if (!reading && given.length === 0) return null;
  return (
    <Card title="How it is read">
      <div className="grid gap-x-8 gap-y-2 sm:max-xl:grid-cols-2">
        {reading?.settings.map((setting) => (
          <Field inline key={setting.key} label={setting.label}>
            <ReadControl setting={setting} onChange={onChange} />
          </Field>
        ))}
      </div>
      <p className="mt-3 text-xs text-muted">
        Detected from the file. A change alters neither the stored original nor any earlier result.
      </p>
      {given.length > 0 && (
        <div className="mt-3 border-t pt-3">
          <h3 className="text-xs font-medium">Your changes</h3>
          <ul>
            {given.map(([key, value]) => (
              <li key={key} className="flex items-center justify-between gap-2">
                <code className="truncate font-mono text-xs">
                  {key}={value}
                </code>
                <Button
                  variant="ghost"
                  size="sm"
                  icon={X}
                  aria-label={`Detect ${key} again`}
                  title="Detect again"
                  onClick={() => onChange({ [key]: undefined })}
                />
              </li>
            ))}
          </ul>
        </div>
      )}
      {files.length > 1 && (
        <details className="mt-3 border-t pt-3 text-xs">
          <summary className="rounded-xs font-medium">Files</summary>
          {files.map(({ name, bytes }, index) => (
            <p key={index} className="mt-1.5 flex justify-between gap-2">
              <span className="truncate">{name}</span>
              <span className="shrink-0 text-muted tabular-nums">{formatSize(bytes)}</span>
            </p>
          ))}
        </details>
      )}
    </Card>
  );
}
