import { CircleAlert, Gauge, Play } from 'lucide-react';
import { memo, useCallback, useMemo, useRef, useState, type KeyboardEvent } from 'react';
import { CodeEditor, type EditorHandle } from '@/components/jobs/editor/code-editor.tsx';
import type { Vocabulary } from '@/components/jobs/editor/completion.ts';
import type { EditorKind } from '@/components/jobs/editor/language.ts';
import { Examples } from '@/components/jobs/source/examples.tsx';
import { Badge } from '@/components/ui/badge.tsx';
import { Button } from '@/components/ui/button.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { Message } from '@/components/ui/message.tsx';
import { Scope } from '@/components/ui/scope.ts';
import { StatusBadge } from '@/components/ui/status-badge.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { isUnderWay, type CellState } from '@/engine/model/api/notebooks.ts';
import type { Attributes } from '@/engine/model/notebook/attributes.ts';
import type { CodeCell, Language } from '@/engine/model/notebook/file.ts';
import { replaceCell } from '../draft.ts';
import { CellMenu, type CellProps } from './cell-menu.tsx';
import { CellOutput } from './cell-output.tsx';
import { CompareDialog } from './compare-dialog.tsx';

const LANGUAGES: Record<Language, { name: string; kind: EditorKind }> = {
  sql: { name: 'SQL', kind: 'sql' },
  'k-means': { name: 'K-means', kind: 'yaml' },
  ts: { name: 'TypeScript', kind: 'program' },
  python: { name: 'Python', kind: 'python' },
};

interface CodeCellProps extends CellProps<CodeCell> {
  label: string;
  /** Absent until the server knows of the cell. */
  state?: CellState;
  /** The text that `state` is about. */
  storedText?: string;
  vocabulary: Vocabulary;
  /** The table that examples are offered for. */
  table: string;
  onNext: (id: string) => void;
}

export const CodeCellCard = memo(function CodeCellCard(props: CodeCellProps) {
  const { notebook, cell, label, state, storedText, vocabulary, table, onNext } = props;
  const { id, language, attributes, text } = cell;
  const editor = useRef<EditorHandle>(null);
  const [comparing, setComparing] = useState(false);
  const run = useAction(() => notebook.run([id]));
  const change = useCallback(
    (changes: Partial<CodeCell>) =>
      notebook.edit((draft) =>
        replaceCell(draft, id, (old) => [{ ...old, ...changes } as typeof old]),
      ),
    [notebook, id],
  );
  const onAttributes = useCallback((next: Attributes) => change({ attributes: next }), [change]);
  const scope = useMemo(() => ({ id, label }), [id, label]);

  const fault = state?.mistake ?? (state?.stale ? undefined : state?.error);
  const checked = useMemo(() => ({ source: storedText ?? '', error: fault }), [storedText, fault]);
  // A mistake that the cell has already failed on is told with its output.
  const mistake = state?.stale || state?.status !== 'failed' ? state?.mistake : undefined;

  function onKeyDown(event: KeyboardEvent) {
    const { key, ctrlKey, metaKey, shiftKey } = event;
    if (key !== 'Enter' || (ctrlKey || metaKey) === shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    run.run();
    if (shiftKey) onNext(id);
  }
  function rename(name: string) {
    const { name: old, ...others } = attributes;
    onAttributes(name ? { name, ...others } : others);
  }

  return (
    <section aria-label={label} data-cell={id} className="flex min-w-0 flex-col gap-1">
      <div
        className="rounded-lg border bg-surface shadow-card focus-within:border-accent/60"
        onKeyDownCapture={onKeyDown}
      >
        <div className="flex flex-wrap items-center gap-x-2 border-b py-1 pr-2 pl-3">
          <Badge>{LANGUAGES[language].name}</Badge>
          <input
            aria-label="Name"
            autoComplete="off"
            spellCheck={false}
            placeholder="Name it, to read it as a table"
            className="h-7 min-w-0 flex-1 basis-10 rounded-md px-1.5 font-mono text-xs font-semibold -outline-offset-1 placeholder:font-sans placeholder:font-normal placeholder:text-muted hover:bg-sunken"
            value={typeof attributes.name === 'string' ? attributes.name : ''}
            onChange={({ target }) => rename(target.value.replace(/\s/g, '_'))}
          />
          <span role="status" aria-label="Status" className="flex">
            {state && <CellStatus state={state} />}
          </span>
          <Button
            size="sm"
            icon={Play}
            busy={run.busy}
            title="Ctrl+Enter. Shift+Enter also goes on to the next cell"
            onClick={() => run.run()}
          >
            Run
          </Button>
          <CellMenu {...props}>
            <MenuItem icon={Gauge} onSelect={() => setComparing(true)}>
              Compare worker counts…
            </MenuItem>
          </CellMenu>
        </div>
        <div className="overflow-hidden rounded-b-lg">
          <CodeEditor
            compact
            ref={editor}
            label={`Source of ${label}`}
            kind={LANGUAGES[language].kind}
            source={text}
            onChange={(text) => change({ text })}
            vocabulary={vocabulary}
            checked={checked}
          />
        </div>
        {text.trim() === '' && language === 'sql' ? (
          <div className="border-t px-4 py-2 text-xs/5">
            <Examples
              table={table}
              fields={vocabulary.tables[table] ?? []}
              onChoose={(sql) => editor.current!.insert(sql.trimEnd())}
            />
          </div>
        ) : (
          mistake && (
            <p className="flex gap-2 border-t px-4 py-2 text-xs/5 text-danger wrap-anywhere">
              <CircleAlert className="mt-0.75 size-3.5 shrink-0" aria-hidden />
              <span>
                <Message>{mistake.message}</Message>
              </span>
            </p>
          )
        )}
      </div>
      {state && state.status !== 'idle' && (
        <Scope value={scope}>
          <CellOutput {...{ state, attributes, onAttributes }} />
        </Scope>
      )}
      {comparing && (
        <CompareDialog
          attributes={attributes}
          onSubmit={(next) => {
            onAttributes(next);
            run.run();
          }}
          onClose={() => setComparing(false)}
        />
      )}
    </section>
  );
});

function CellStatus({ state }: { state: CellState }) {
  const { status, stale, due } = state;
  if (stale && !isUnderWay(state)) {
    return (
      <Badge tone="warning" dot>
        Stale
      </Badge>
    );
  }
  if (status === 'idle') return due && <Badge>Not run</Badge>;
  return status === 'skipped' ? <Badge dot>Skipped</Badge> : <StatusBadge status={status} />;
}
