import { ArrowLeft, Download, Printer } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { EntryFacts } from '@/components/runs/entry-facts.tsx';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { saveBlob } from '@/components/ui/save-blob.ts';
import { useAction } from '@/components/ui/use-action.ts';

import type { RunDetail } from '@/engine/model/api/runs.ts';
import { useUrlState } from '@/components/ui/use-query-param.ts';
import * as z from 'zod';
import { standaloneHtml } from './standalone-html.ts';

interface ReportProps {
  entry: Pick<RunDetail, 'name' | 'inputs' | 'createdAt' | 'machine'>;
  facts?: string[];
  /** The page that it is a report of. */
  back: string;
  children: ReactNode;
}

/** Longer than this, the address that holds the remarks would be refused. */
const MOST_REMARKS = 1500;
const remarksSchema = z.string();

/** A run or a comparison as one page to read, print or hand in. */
export function Report({ entry, facts, back, children }: ReportProps) {
  const article = useRef<HTMLElement>(null);
  const [remarks, setRemarks] = useUrlState('remarks', remarksSchema);
  const whenWhole = useAction(async (act: () => void) => {
    while (article.current?.querySelector('[aria-busy=true]'))
      await new Promise((resolve) => setTimeout(resolve, 100));
    // A chart is drawn in the frame after its room has been measured.
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    if (article.current) act();
  });
  const download = () =>
    saveBlob(standaloneHtml(article.current!, entry.name), `${entry.name}.html`);

  return (
    <>
      <div className="mx-auto flex w-full max-w-4xl flex-wrap gap-2 print:hidden">
        <ButtonLink variant="ghost" icon={ArrowLeft} href={back} className="mr-auto">
          Back
        </ButtonLink>
        <Button icon={Printer} onClick={() => whenWhole.run(() => window.print())}>
          Print
        </Button>
        <Button
          variant="primary"
          icon={Download}
          busy={whenWhole.busy}
          onClick={() => whenWhole.run(download)}
        >
          Download HTML
        </Button>
        <textarea
          aria-label="Remarks"
          placeholder="Add remarks of your own, to stand under the title"
          rows={2}
          maxLength={MOST_REMARKS}
          className="w-full rounded-md border border-line-strong bg-surface px-2 py-1.5 placeholder:text-muted"
          value={remarks ?? ''}
          onChange={({ target }) => setRemarks(target.value || undefined)}
        />
      </div>
      <article ref={article} className="report">
        <header>
          <h1 className="text-2xl font-semibold tracking-tight wrap-anywhere">{entry.name}</h1>
          <p className="text-muted wrap-anywhere">
            <EntryFacts entry={entry} facts={facts} />
          </p>
          {remarks && <p className="mt-3 text-base whitespace-pre-wrap wrap-anywhere">{remarks}</p>}
        </header>
        {children}
        {entry.machine && (
          <footer className="text-xs text-muted">Measured on {entry.machine}.</footer>
        )}
      </article>
    </>
  );
}
