import type { ReactNode } from 'react';
import { inPageWords } from './page-words.ts';

/** Shows what a message from the server has between backticks as code. */
export function Message({ children }: { children: ReactNode }) {
  if (typeof children !== 'string') return children;
  return inPageWords(children)
    .split(/(?<!`)`([^`\n]+)`(?!`)/)
    .map((part, index) =>
      index % 2 === 0 ? (
        part
      ) : (
        <code key={index} className="rounded-sm bg-sunken px-1 py-px font-mono text-xs text-ink">
          {part}
        </code>
      ),
    );
}
