import { CircleAlert, CircleCheck, Info, ListPlus } from 'lucide-react';
import { useMemo, useRef, useState } from 'react';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Message } from '@/components/ui/message.tsx';
import type { Span } from '@/engine/model/errors.ts';
import { CodeEditor, type EditorHandle } from './editor/code-editor.tsx';
import type { Vocabulary } from './editor/completion.ts';
import { QueryFormDialog } from './query-form/query-form-dialog.tsx';
import type { CheckedJob } from './use-job-check.ts';

/** Changes only when its names do, as each change closes an open list of completions. */
function useVocabulary({ bindings, outline }: CheckedJob): Vocabulary {
  const functions = useApi('listFunctions', {}, IMMUTABLE).data;
  const roles = Object.entries(outline.header.roles).map(([name, { type = 'text' }]) => ({
    name,
    type,
  }));
  const tables = bindings.map(({ table, dataset }) => {
    const fields = dataset?.fields ?? [];
    return [table, table === 'input' ? [...fields, ...roles] : fields] as const;
  });
  const names = JSON.stringify({
    tables: Object.fromEntries(tables),
    params: Object.keys(outline.header.params),
  });
  return useMemo(
    () => ({ ...(JSON.parse(names) as Omit<Vocabulary, 'functions'>), functions: functions ?? [] }),
    [names, functions],
  );
}

export function SourceCard({
  job,
  onChange,
}: {
  job: CheckedJob;
  onChange: (source: string) => void;
}) {
  const { outline, bindings, check, invocation } = job;
  const editor = useRef<EditorHandle>(null);
  const [building, setBuilding] = useState(false);
  const table = bindings[0]?.table ?? 'input';
  const fields = bindings[0]?.dataset?.fields ?? [];

  const build = outline.kind === 'sql' && (
    <Button
      size="sm"
      icon={ListPlus}
      disabled={fields.length === 0}
      title={fields.length === 0 ? 'Choose a dataset first' : undefined}
      onClick={() => setBuilding(true)}
    >
      Build a query
    </Button>
  );
  return (
    <Card flush title="Source" actions={build}>
      <CodeEditor
        ref={editor}
        source={invocation.source}
        onChange={onChange}
        kind={outline.kind}
        vocabulary={useVocabulary(job)}
        checked={check}
      />
      <div
        role="status"
        aria-label="Check"
        className="flex min-h-9 items-start gap-2 border-t px-4 py-2 text-xs/5"
      >
        <Verdict job={job} onShow={(span) => editor.current!.select(span)} />
      </div>
      {building && (
        <QueryFormDialog
          table={table}
          fields={fields}
          onWrite={onChange}
          onClose={() => setBuilding(false)}
        />
      )}
    </Card>
  );
}

function Verdict({ job, onShow }: { job: CheckedJob; onShow: (span: Span) => void }) {
  const { check, failure, bindings } = job;
  const error = failure ?? check?.error;
  const mark = 'mt-0.75 size-3.5 shrink-0';
  if (!error) {
    if (!job.isCurrent) return <span className="pl-5.5 text-muted">Checking…</span>;
    return (
      <>
        <CircleCheck className={`${mark} text-success`} aria-hidden />
        <span className="text-muted">Ready to run</span>
      </>
    );
  }
  const unbound = bindings.find(({ dataset }) => !dataset);
  if (unbound && !failure && !error.span) {
    return (
      <>
        <Info className={`${mark} text-accent`} aria-hidden />
        Choose a dataset for the table “{unbound.table}”, or upload a file.
      </>
    );
  }
  const { message, span } = error;
  return (
    <>
      <CircleAlert className={`${mark} text-danger`} aria-hidden />
      <span className="min-w-0 flex-1 whitespace-pre-wrap text-danger wrap-anywhere">
        <Message>{message}</Message>
      </span>
      {span && check && (
        <button type="button" className="link shrink-0" onClick={() => onShow(span)}>
          Line {check.source.slice(0, span.start).split('\n').length}
        </button>
      )}
    </>
  );
}
