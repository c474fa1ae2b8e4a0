import { X } from 'lucide-react';
import { useState } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Checkbox, Field, Options, Select } from '@/components/ui/fields.tsx';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import { FILE_KEYS, fileKey, unusedKeys } from '@/engine/model/read-options.ts';
import { controls, type Control } from '@/engine/model/read-settings.ts';
import type { FileSummary } from '@/engine/model/reading.ts';
import { ReadControl } from './read-control.tsx';
import type { ReadChanges } from './use-read-changes.ts';

interface SettingsProps {
  dataset: DatasetDetail;
  changes: ReadChanges;
}

const GRID = 'grid gap-x-8 gap-y-2 sm:max-xl:grid-cols-2';

function Controls({ settings, changes }: { settings: Control[]; changes: ReadChanges }) {
  return settings.map((setting) => (
    <Field inline key={setting.key} label={setting.label}>
      <ReadControl setting={setting} changes={changes} />
    </Field>
  ));
}

/** Layout belongs to a file, so of several, one is chosen and a change is made to it alone. */
function FileLayout({ files, dataset, changes }: SettingsProps & { files: FileSummary[] }) {
  const [name, setName] = useState<string>();
  const [forAll, setForAll] = useState(false);
  const file = files.find((one) => one.name === name) ?? files[0]!;
  const settings = controls(file.layout!, file).map((setting) =>
    forAll ? setting : { ...setting, key: fileKey(setting.key, file.name) },
  );
  // A file's own setting would overrule the one for all.
  const changeAll: ReadChanges['change'] = (change) => {
    const own = Object.keys(dataset.read).filter((key) =>
      Object.keys(change).some((one) => key.startsWith(fileKey(one, ''))),
    );
    changes.change({ ...Object.fromEntries(own.map((key) => [key, null])), ...change });
  };
  return (
    <div className={`mb-3 border-b pb-3 ${GRID}`}>
      <Field inline label="Layout of">
        <Select compact value={file.name} onChange={({ target }) => setName(target.value)}>
          <Options values={files.map((one) => one.name)} />
        </Select>
      </Field>
      <Controls
        settings={settings}
        changes={forAll ? { ...changes, change: changeAll } : changes}
      />
      <Checkbox
        className="text-xs"
        label="Make changes to every file"
        checked={forAll}
        onChange={({ target }) => setForAll(target.checked)}
      />
    </div>
  );
}

function GivenSettings({ dataset: { read, fields, reading }, changes }: SettingsProps) {
  const names = (list: { name: string }[] = []) => list.map(({ name }) => name);
  const files = [...names(reading?.files), ...names(reading?.leftOut)];
  const unused = new Set(reading ? unusedKeys(read, names(fields), files) : []);
  return (
    <div className="mt-3 border-t pt-3">
      <h3 className="text-xs font-medium">Your changes</h3>
      <ul>
        {Object.entries(read).map(([key, value]) => (
          <li key={key} className="flex items-center justify-between gap-2 text-xs">
            <span className="min-w-0 wrap-anywhere">
              <code className="font-mono">
                {key}={value}
              </code>
              {unused.has(key) && (
                <span className="text-muted"> (not in use as it is read now)</span>
              )}
            </span>
            <Button
              variant="ghost"
              size="sm"
              icon={X}
              aria-label={`Detect ${key} again`}
              title="Detect again"
              onClick={() => changes.change({ [key]: null })}
            />
          </li>
        ))}
      </ul>
    </div>
  );
}

export function ReadSettings({ dataset, changes }: SettingsProps) {
  const { reading, read, firstRules } = dataset;
  const hasGiven = Object.keys(read).length > 0;
  if (!reading && !hasGiven) return null;
  const { files = [], settings = [] } = reading ?? {};
  const isSeveral = files.length > 1 || dataset.files.length > 1;
  const shared = isSeveral ? settings.filter(({ key }) => !FILE_KEYS.includes(key)) : settings;
  return (
    <Card title="How it is read">
      {isSeveral && files[0]?.layout && (
        <FileLayout files={files} dataset={dataset} changes={changes} />
      )}
      <div className={GRID}>
        <Controls settings={shared} changes={changes} />
      </div>
      <p className="mt-3 text-xs text-muted">
        Detected from the file. A change alters neither the stored original nor any earlier result.
      </p>
      {firstRules && (
        <div className="mt-3 flex flex-col items-start gap-2 border-t pt-3 text-xs text-muted">
          An earlier version read this dataset, and it keeps the columns and types that were found
          then. This version may read it better.
          <Button size="sm" onClick={changes.readAgain}>
            Read it again
          </Button>
        </div>
      )}
      {hasGiven && <GivenSettings dataset={dataset} changes={changes} />}
    </Card>
  );
}
