'use client';

import clsx from 'clsx';
import type { ReactNode } from 'react';
import { useScopedLabel } from './scope.ts';

interface CardProps {
  /** Also names the card as a region. */
  title?: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** No padding around the content, for tables and lists. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, description, actions, flush, className, children }: CardProps) {
  return (
    <section
      aria-label={useScopedLabel(title)}
      className={clsx('min-w-0 rounded-lg border bg-surface shadow-card', className)}
    >
      {title && (
        <div className="flex min-h-11 flex-wrap items-center gap-x-3 gap-y-1 border-b px-4 py-1.5">
          <h2 className="font-semibold">{title}</h2>
          {description && <div className="min-w-0 text-xs text-muted">{description}</div>}
          {actions && <div className="ml-auto flex flex-wrap items-center gap-2">{actions}</div>}
        </div>
      )}
      <div className={flush ? 'overflow-hidden rounded-b-lg' : 'p-4'}>{children}</div>
    </section>
  );
}
