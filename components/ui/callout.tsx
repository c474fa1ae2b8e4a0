import clsx from 'clsx';
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from './badge.tsx';
import { inPageWords } from './page-words.ts';

const LOOKS = {
  neutral: { icon: Info, box: 'bg-sunken', mark: 'text-muted' },
  accent: { icon: Info, box: 'border-accent/20 bg-accent-soft', mark: 'text-accent' },
  success: { icon: CircleCheck, box: 'border-success/20 bg-success-soft', mark: 'text-success' },
  warning: { icon: TriangleAlert, box: 'border-warning/20 bg-warning-soft', mark: 'text-warning' },
  danger: { icon: CircleAlert, box: 'border-danger/20 bg-danger-soft', mark: 'text-danger' },
};

interface CalloutProps {
  tone?: Tone;
  title?: string;
  action?: ReactNode;
  children: ReactNode;
}

/** A message within a page. One of danger is announced to screen readers at once. */
export function Callout({ tone = 'neutral', title, action, children }: CalloutProps) {
  const { icon: Icon, box, mark } = LOOKS[tone];
  return (
    <div
      role={tone === 'danger' ? 'alert' : undefined}
      className={clsx(
        'flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border px-3 py-2',
        box,
      )}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2">
        <Icon className={clsx('mt-0.5 size-4 shrink-0', mark)} aria-hidden />
        <div className="min-w-0 whitespace-pre-wrap wrap-anywhere">
          {title && <p className="font-semibold">{title}</p>}
          {typeof children === 'string' ? inPageWords(children) : children}
        </div>
      </div>
      {action && <div className="flex max-w-full flex-wrap gap-2">{action}</div>}
    </div>
  );
}
