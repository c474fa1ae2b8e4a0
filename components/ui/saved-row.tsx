import Link from 'next/link';
import type { ReactNode } from 'react';
import { Ago } from './ago.tsx';

interface SavedRowProps {
  href: string;
  name: string;
  description?: string;
  updatedAt?: string;
  badge?: ReactNode;
  /** Its menu. */
  children: ReactNode;
}

/** A job or a notebook in a list of the user's own. */
export function SavedRow({ href, name, description, updatedAt, badge, children }: SavedRowProps) {
  return (
    <li aria-label={name} className="flex h-10 items-center gap-3 px-4 hover:bg-canvas">
      <Link href={href} className="min-w-0 flex-1 truncate rounded-xs py-1 text-muted">
        <span className="mr-3 font-medium text-ink">{name}</span>
        {description}
      </Link>
      {badge}
      <span className="min-w-20 text-right text-xs max-sm:hidden">
        {updatedAt && <Ago when={updatedAt} />}
      </span>
      {children}
    </li>
  );
}
