import type { ReactNode } from 'react';

interface ReportArticleProps {
  title: string;
  /** On what, how and when. */
  facts: ReactNode;
  remarks?: string;
  machine?: string;
  children: ReactNode;
}

/** What is read, printed or saved of a report. */
export function ReportArticle({ title, facts, remarks, machine, children }: ReportArticleProps) {
  return (
    <article className="report">
      <header>
        <h1 className="text-2xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
        <p className="text-muted wrap-anywhere">{facts}</p>
        {remarks && <p className="mt-3 text-base whitespace-pre-wrap wrap-anywhere">{remarks}</p>}
      </header>
      {children}
      {machine && <footer className="text-xs text-muted">Measured on {machine}.</footer>}
    </article>
  );
}
