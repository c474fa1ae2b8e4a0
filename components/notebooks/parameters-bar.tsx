import { Pencil } from 'lucide-react';
import { useMemo, useState } from 'react';
import { parameterText } from '@/components/jobs/draft.ts';
import { CodeEditor } from '@/components/jobs/editor/code-editor.tsx';
import { Button } from '@/components/ui/button.tsx';
import { Checkbox, Input, Options, Select } from '@/components/ui/fields.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import {
  readFrontMatter,
  withParameter,
  type NotebookParameter,
} from '@/engine/model/notebook/front-matter.ts';
import { Bar } from './bar.tsx';
import type { NotebookProps } from './open-notebook.ts';

/** A control for each parameter. Its value is kept in the file's front matter, which can be edited too. */
export function ParametersBar({ notebook, draft: { frontMatter }, stored }: NotebookProps) {
  const { params, fault } = useMemo(() => readFrontMatter(frontMatter), [frontMatter]);
  const [editing, setEditing] = useState(Boolean(fault));
  const run = useAction(() => notebook.run('due'));
  const declared = Object.keys(params).map((name) => name.toLowerCase());
  const undeclared = stored.params.filter((name) => !declared.includes(name.toLowerCase()));
  const names = fault ? [] : [...Object.keys(params), ...undeclared];
  const change = (next: (old: string) => string) =>
    notebook.edit((old) => ({ ...old, frontMatter: next(old.frontMatter) }));
  const action = (
    <Button
      size="sm"
      variant="ghost"
      icon={Pencil}
      aria-expanded={editing}
      onClick={() => setEditing(!editing)}
    >
      Front matter
    </Button>
  );
  return (
    <div>
      <Bar title="Parameters" action={action}>
        {names.map((name) => (
          <Control
            key={name}
            name={name}
            parameter={params[name]}
            onChange={(typed) => change((old) => withParameter(old, name, typed))}
            onEnter={run.run}
          />
        ))}
        {fault && <p className="text-xs text-danger wrap-anywhere">{fault}</p>}
        {!fault && names.length === 0 && (
          <p className="text-xs text-muted">
            Write :name in a query, and its control appears here.
          </p>
        )}
      </Bar>
      {editing && (
        <div className="border-t">
          <CodeEditor
            compact
            label="Front matter"
            kind="yaml"
            source={frontMatter}
            onChange={(text) => change(() => text)}
          />
        </div>
      )}
    </div>
  );
}

interface ControlProps {
  name: string;
  parameter?: NotebookParameter;
  onChange: (typed: string) => void;
  onEnter: () => void;
}

function Control({ name, parameter, onChange, onEnter }: ControlProps) {
  const { type, choices, description } = parameter ?? {};
  const value = parameterText(parameter?.default);
  // While it is typed in, it shows `1.50` as that, and stays the same kind of box.
  const [typed, setTyped] = useState<string>();
  const label = <span className="font-mono text-xs font-medium">{name}</span>;
  if (type === 'boolean' && typed === undefined) {
    return (
      <Checkbox
        label={label}
        title={description}
        checked={value === 'true'}
        onChange={({ target }) => onChange(String(target.checked))}
      />
    );
  }
  return (
    <label title={description} className="flex min-w-0 items-center gap-2">
      {label}
      {choices ? (
        <Select
          compact
          aria-label={name}
          value={value}
          onChange={({ target }) => onChange(target.value)}
        >
          <Options values={[...new Set([...choices.map(String), value])]} />
        </Select>
      ) : (
        <Input
          compact
          className="w-32"
          placeholder={type === 'date' ? 'YYYY-MM-DD' : parameter ? 'NULL' : 'Give a value'}
          value={typed ?? value}
          onChange={({ target }) => {
            setTyped(target.value);
            onChange(target.value);
          }}
          onBlur={() => setTyped(undefined)}
          onKeyDown={({ key, ctrlKey, metaKey }) =>
            key === 'Enter' && !ctrlKey && !metaKey && onEnter()
          }
        />
      )}
    </label>
  );
}
