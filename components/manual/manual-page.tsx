import Link from 'next/link';
import type { ComponentProps } from 'react';
import Markdown from 'react-markdown';
import rehypeSlug from 'rehype-slug';
import remarkGfm from 'remark-gfm';
import { MANUAL_PAGES } from './pages.ts';

/** Another page of the manual is a link. A file of the source is only named, as it is not served. */
function ManualLink({ href = '', children }: ComponentProps<'a'>) {
  const [, page, anchor = ''] = /^([\w-]+)\.md(#.*)?$/.exec(href) ?? [];
  if (page)
    return (
      <Link href={`/manual/${page}${anchor}`} prefetch={false} className="link">
        {children}
      </Link>
    );
  return /^(#|https?:)/.test(href) ? (
    <a href={href} className="link">
      {children}
    </a>
  ) : (
    children
  );
}

const PARTS = {
  a: ManualLink,
  img: () => null,
  table: ({ children }: ComponentProps<'table'>) => (
    <div tabIndex={0} className="overflow-x-auto">
      <table>{children}</table>
    </div>
  ),
};

export function ManualPage({ page, text }: { page: string; text: string }) {
  return (
    <div className="grid grid-cols-1 items-start gap-x-10 gap-y-4 xl:grid-cols-[minmax(0,52rem)_11rem]">
      <nav
        aria-label="Manual"
        className="flex flex-wrap gap-x-4 gap-y-1.5 xl:sticky xl:top-6 xl:order-1 xl:flex-col"
      >
        {Object.entries(MANUAL_PAGES).map(([name, title]) => (
          <Link
            key={name}
            href={`/manual/${name}`}
            prefetch={false}
            aria-current={name === page ? 'page' : undefined}
            className="rounded-xs text-muted hover:text-ink aria-[current]:font-medium aria-[current]:text-ink"
          >
            {title}
          </Link>
        ))}
      </nav>
      <article className="prose">
        <Markdown
          skipHtml
          remarkPlugins={[remarkGfm]}
          rehypePlugins={[rehypeSlug]}
          components={PARTS}
        >
          {text}
        </Markdown>
      </article>
    </div>
  );
}
