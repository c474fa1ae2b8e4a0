import { BookOpen, ListPlus } from 'lucide-react';
import { useMemo, useState, type ReactNode, type RefObject } from 'react';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isProgram } from '@/engine/model/job.ts';
import type { ChangeDraft } from '../draft.ts';
import { CodeEditor, type EditorHandle } from '../editor/code-editor.tsx';
import type { Vocabulary } from '../editor/completion.ts';
import { QueryFormDialog } from '../query-form/query-form-dialog.tsx';
import type { QueryForm } from '../query-form/write-query.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { Examples } from './examples.tsx';
import { TableList } from './table-list.tsx';
import { Verdict } from './verdict.tsx';

const MANUAL = {
  sql: 'jobs#sql',
  script: 'scripts',
  'k-means': 'jobs#k-means',
  program: 'programs',
  python: 'python',
};

/** Changes only when its names do, as each change closes an open list of completions. */
function useVocabulary({ bindings, outline }: CheckedJob): Vocabulary {
  const functions = useApi('listFunctions', {}, IMMUTABLE).data;
  const roles = Object.entries(outline.header.roles).map(([name, { type = 'text' }]) => ({
    name,
    type,
  }));
  // A name without a dataset may be no more than a word that is half typed.
  const tables = bindings.flatMap(({ table, dataset }) =>
    dataset
      ? [[table, table === 'input' ? [...dataset.fields, ...roles] : dataset.fields] as const]
      : [],
  );
  const names = JSON.stringify({
    tables: Object.fromEntries(tables),
    params: Object.keys(outline.header.params),
  });
  return useMemo(
    () => ({ ...(JSON.parse(names) as Omit<Vocabulary, 'functions'>), functions: functions ?? [] }),
    [names, functions],
  );
}

interface SourceCardProps {
  job: CheckedJob;
  editor: RefObject<EditorHandle | null>;
  form?: QueryForm;
  /** The latest run. If it failed, its error is marked for as long as the source is as it ran. */
  lastRun?: RunDetail;
  change: ChangeDraft;
  onSelect: (text: string) => void;
  /** The buttons that start the job. */
  children: ReactNode;
}

export function SourceCard({
  job,
  editor,
  form,
  lastRun,
  change,
  onSelect,
  children,
}: SourceCardProps) {
  const { outline, bindings, check, invocation } = job;
  const { source } = invocation;
  const [building, setBuilding] = useState(false);
  const { table = 'input', dataset } = bindings.find((binding) => binding.dataset) ?? {};
  const fields = dataset?.fields ?? [];
  const empty = source.trim() === '';
  const failed = !check?.error && lastRun?.error?.span && lastRun.source === source;

  const actions = (
    <>
      <ButtonLink
        size="sm"
        variant="ghost"
        icon={BookOpen}
        href={`/manual/${MANUAL[outline.kind]}`}
        target="_blank"
        aria-label="Read the manual"
        title="Read the manual"
      />
      {outline.kind === 'sql' && (
        <Button
          size="sm"
          icon={ListPlus}
          disabled={fields.length === 0}
          title={fields.length === 0 ? 'Choose a dataset first' : undefined}
          onClick={() => setBuilding(true)}
        >
          Build a query
        </Button>
      )}
      {children}
    </>
  );
  return (
    <Card flush title="Source" className="@container" actions={actions}>
      <div className="grid grid-cols-1 @xl:grid-cols-[auto_minmax(0,1fr)]">
        <div className="min-w-0 @xl:col-start-2">
          <CodeEditor
            ref={editor}
            source={source}
            onChange={(source) => change({ source })}
            onSelect={onSelect}
            kind={outline.kind}
            vocabulary={useVocabulary(job)}
            checked={empty ? undefined : failed ? lastRun : check}
          />
        </div>
        {dataset && outline.kind !== 'k-means' && (
          <TableList job={job} onInsert={(text) => editor.current!.insert(text)} />
        )}
      </div>
      <div
        role="status"
        aria-label="Check"
        className="flex min-h-9 items-start gap-2 border-t px-4 py-2 text-xs/5"
      >
        {empty && isProgram(outline.kind) ? (
          <span className="text-muted">Write or paste a program.</span>
        ) : empty ? (
          <Examples
            table={table}
            fields={fields}
            onChoose={(text) => editor.current!.insert(text)}
          />
        ) : (
          <Verdict
            job={job}
            failedRun={failed ? lastRun : undefined}
            onShow={(span) => editor.current!.select(span)}
          />
        )}
      </div>
      {building && (
        <QueryFormDialog
          table={table}
          fields={fields}
          last={form}
          onWrite={(source, form) => change({ source, form })}
          focusAfter={() => editor.current?.focus()}
          onClose={() => setBuilding(false)}
        />
      )}
    </Card>
  );
}
