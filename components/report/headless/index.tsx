// A notebook's report with no browser and no server. The report's own components draw into an emulated
// document, which is then saved as the page's Download button saves it. Charts need that document:
// they lay themselves out in effects, which rendering to a string never runs.
import './document.ts';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Answerer, type Ask } from '@/components/api/answerer.ts';
import type { NotebookDetail } from '@/engine/model/api/notebooks.ts';
import { NotebookArticle } from '../notebook-article.tsx';
import { standaloneHtml, untilDrawn } from '../standalone-html.ts';

/** app/globals.css as the build compiled it. */
declare const PAGE_STYLES: string;

export async function renderReport(notebook: NotebookDetail, ask: Ask): Promise<string> {
  const page = document.body.appendChild(document.createElement('div'));
  let fail!: (error: unknown) => void;
  const failed = new Promise<never>((_, reject) => (fail = reject));
  const root = createRoot(page, { onUncaughtError: fail });
  try {
    flushSync(() =>
      root.render(
        <Answerer value={ask}>
          <NotebookArticle notebook={notebook} />
        </Answerer>,
      ),
    );
    await Promise.race([failed, untilDrawn(page)]);
    return standaloneHtml(page.querySelector('article')!, notebook.name, PAGE_STYLES);
  } finally {
    root.unmount();
  }
}
