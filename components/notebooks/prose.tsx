import { memo, type ComponentProps } from 'react';
import Markdown from 'react-markdown';
import remarkGfm from 'remark-gfm';

/** Prose loads nothing, so a picture is only named. */
const PARTS = {
  a: ({ href = '', children }: ComponentProps<'a'>) =>
    /^(https?:|mailto:)/i.test(href) ? (
      <a href={href} target="_blank" rel="noreferrer" className="link">
        {children}
      </a>
    ) : (
      children
    ),
  img: ({ alt }: ComponentProps<'img'>) => <span className="text-muted">[{alt || 'picture'}]</span>,
  input: ({ checked }: ComponentProps<'input'>) => (checked ? '☑' : '☐'),
  table: ({ children }: ComponentProps<'table'>) => (
    <div tabIndex={0} className="overflow-x-auto">
      <table>{children}</table>
    </div>
  ),
};

/** A user's Markdown. HTML in it is shown as the text that it is. */
export const Prose = memo(function Prose({ text }: { text: string }) {
  return (
    <div className="prose wrap-anywhere">
      <Markdown remarkPlugins={[remarkGfm]} components={PARTS}>
        {text}
      </Markdown>
    </div>
  );
});
