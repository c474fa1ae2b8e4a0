import { ChevronRight } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';

interface PageHeaderProps {
  title: string;
  /** The list that this page belongs to. */
  parent?: { label: string; href: string };
  /** Shown beside the title. */
  badges?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, parent, badges, description, actions }: PageHeaderProps) {
  return (
    <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
      <div className="min-w-0 flex-1 basis-72">
        <div className="flex min-h-8 flex-wrap items-center gap-x-2">
          {parent && (
            <span className="flex items-center gap-1.5 text-lg tracking-tight text-muted">
              <Link href={parent.href} className="rounded-xs hover:text-ink">
                {parent.label}
              </Link>
              <ChevronRight className="size-4" aria-hidden />
            </span>
          )}
          <h1 className="text-lg font-semibold tracking-tight wrap-anywhere">{title}</h1>
          {badges}
        </div>
        {description && <div className="max-w-3xl text-muted wrap-anywhere">{description}</div>}
      </div>
      {actions && <div className="flex flex-wrap items-center gap-1.5 sm:gap-2">{actions}</div>}
    </div>
  );
}
