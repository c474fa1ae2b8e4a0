import { ArrowLeft, Download, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { saveBlob } from '@/components/ui/save-blob.ts';
import { useAction } from '@/components/ui/use-action.ts';
import { pageStyles, standaloneHtml, untilDrawn } from './standalone-html.ts';

interface ReportActionsProps {
  name: string;
  /** The page that it is a report of. */
  back: string;
  children?: ReactNode;
}

/** Prints or saves the page's report, once that is whole. */
export function ReportActions({ name, back, children }: ReportActionsProps) {
  const whenWhole = useAction(async (act: (article: HTMLElement) => void) => {
    const article = document.querySelector('article')!;
    await untilDrawn(article);
    if (article.isConnected) act(article);
  });
  function download(article: HTMLElement) {
    const html = standaloneHtml(article, name, pageStyles());
    saveBlob(new Blob([html], { type: 'text/html' }), `${name}.html`);
  }
  return (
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
      {children}
    </div>
  );
}
