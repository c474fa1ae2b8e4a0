import { Plus, Undo2 } from 'lucide-react';
import { Fragment, useCallback, useMemo, useState } from 'react';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import type { Vocabulary } from '@/components/jobs/editor/completion.ts';
import { Button } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import type { NotebookDetail } from '@/engine/model/api/notebooks.ts';
import { cellLabel, isCode, type NotebookCell } from '@/engine/model/notebook/file.ts';
import { replaceCell, withId, type DraftCell } from '../draft.ts';
import type { NotebookProps } from '../open-notebook.ts';
import { CodeCellCard } from './code-cell.tsx';
import { focusCell } from './focus-cell.ts';
import { ProseCellView } from './prose-cell.tsx';

/** Changes only when its names do, as each change closes an open list of completions. */
function useVocabulary({ tables, params }: NotebookDetail): Vocabulary {
  const functions = useApi('listFunctions', {}, IMMUTABLE).data;
  const names = JSON.stringify({ tables, params });
  return useMemo(
    () => ({ ...(JSON.parse(names) as Omit<Vocabulary, 'functions'>), functions: functions ?? [] }),
    [names, functions],
  );
}

/** `table` is what a new cell is likeliest to read. */
const NEW_CELLS: Record<string, (table: string) => NotebookCell> = {
  SQL: () => ({ kind: 'code', language: 'sql', attributes: {}, text: '' }),
  Text: () => ({ kind: 'prose', text: '' }),
  'K-means': (table) => ({
    kind: 'code',
    language: 'k-means',
    attributes: {},
    text: `from: ${table}\nk: 3\n# features: [width, height]`,
  }),
  TypeScript: (table) => ({
    kind: 'code',
    language: 'ts',
    attributes: {},
    text: `const rows = sc.table('${table}');\nconsole.log(rows.count(), 'rows');\nreturn rows.take(10);`,
  }),
  Python: (table) => ({
    kind: 'code',
    language: 'python',
    attributes: {},
    text: `rows = spark.table("${table}")\nprint(rows.count(), "rows")\nrows.limit(10)`,
  }),
};

export function CellList({ notebook, draft: { cells }, stored, storedDraft }: NotebookProps) {
  const vocabulary = useVocabulary(stored);
  const [removed, setRemoved] = useState<{ cell: DraftCell; at: number }>();
  const code = cells.filter(isCode);

  const insert = useCallback(
    (at: number, cell: DraftCell) => {
      notebook.edit((old) => ({ ...old, cells: old.cells.toSpliced(at, 0, cell) }));
      setRemoved(undefined);
      focusCell(cell.id);
    },
    [notebook],
  );
  const onRemove = useCallback(
    (cell: DraftCell) => {
      const at = notebook.getSnapshot().draft.cells.findIndex(({ id }) => id === cell.id);
      notebook.edit((old) => replaceCell(old, cell.id, () => []));
      setRemoved({ cell, at });
    },
    [notebook],
  );
  const onNext = useCallback(
    (id: string) => {
      const all = notebook.getSnapshot().draft.cells;
      const next = all.slice(all.findIndex((cell) => cell.id === id) + 1).find(isCode);
      if (next) focusCell(next.id);
      else insert(all.length, withId(NEW_CELLS.SQL!('')));
    },
    [notebook, insert],
  );

  function tableBefore(at: number): string {
    const names = cells
      .slice(0, at)
      .flatMap((cell) => (isCode(cell) && cell.attributes.name) || []);
    return String(names.at(-1) ?? Object.keys(stored.inputs)[0] ?? 'input');
  }
  const gap = (at: number) => (
    <>
      {removed && Math.min(removed.at, cells.length) === at && (
        <Deleted key={removed.cell.id} onUndo={() => insert(at, removed.cell)} />
      )}
      <AddRow
        last={at === cells.length}
        onAdd={(kind) => insert(at, withId(NEW_CELLS[kind]!(tableBefore(at))))}
      />
    </>
  );
  return (
    <div className="-mt-2 flex flex-col pb-24">
      {gap(0)}
      {cells.map((cell, at) => (
        <Fragment key={cell.id}>
          {isCode(cell) ? (
            <CodeCellCard
              {...{ notebook, cell, vocabulary, onRemove, onNext }}
              label={cellLabel(cell, code.indexOf(cell))}
              table={tableBefore(at)}
              state={stored.cells.find(({ id }) => id === cell.id)}
              storedText={storedDraft.cells.find(({ id }) => id === cell.id)?.text}
            />
          ) : (
            <ProseCellView {...{ notebook, cell, onRemove }} />
          )}
          {gap(at + 1)}
        </Fragment>
      ))}
    </div>
  );
}

function Deleted({ onUndo }: { onUndo: () => void }) {
  const undo = (
    <Button autoFocus size="sm" icon={Undo2} onClick={onUndo}>
      Undo
    </Button>
  );
  return (
    <div className="mt-2">
      <Callout action={undo}>The cell was deleted.</Callout>
    </div>
  );
}

/** Between cells it shows when pointed at or focused, and always on a touch screen. */
function AddRow({ last, onAdd }: { last: boolean; onAdd: (kind: string) => void }) {
  const shy = 'focus-within:opacity-100 hover:opacity-100 pointer-fine:opacity-0';
  return (
    <div
      role="group"
      aria-label={last ? 'Add a cell at the end' : 'Add a cell here'}
      className={`flex flex-wrap justify-center gap-1.5 ${last ? 'mt-4' : shy}`}
    >
      {Object.keys(NEW_CELLS).map((kind) => (
        <Button
          key={kind}
          size="sm"
          variant={last ? 'secondary' : 'ghost'}
          icon={Plus}
          onClick={() => onAdd(kind)}
        >
          {kind}
        </Button>
      ))}
    </div>
  );
}
