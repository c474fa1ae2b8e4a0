import { CircleAlert, LoaderCircle, RotateCw, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Message } from './message.tsx';

export function LoadingState({ children = 'Loading…' }: { children?: ReactNode }) {
  return (
    <div
      role="status"
      aria-busy
      className="flex items-center justify-center gap-2 px-4 py-12 text-muted"
    >
      <LoaderCircle className="size-4 animate-spin" aria-hidden />
      {children}
    </div>
  );
}

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  action?: ReactNode;
  /** What to do next. */
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps) {
  return (
    <div className="flex flex-col items-center px-4 py-10 text-center">
      {Icon && (
        <span className="mb-3 rounded-lg bg-sunken p-2 text-muted">
          <Icon className="size-4" aria-hidden />
        </span>
      )}
      <p className="font-semibold">{title}</p>
      {children && (
        <div className="mt-0.5 max-w-md whitespace-pre-wrap text-muted wrap-anywhere">
          <Message>{children}</Message>
        </div>
      )}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

interface ErrorStateProps {
  title?: string;
  error: Error;
  onRetry?: () => unknown;
  action?: ReactNode;
}

export function ErrorState(props: ErrorStateProps) {
  const { title = 'This could not be loaded', error, onRetry, action } = props;
  const retry = onRetry && (
    <Button icon={RotateCw} onClick={() => void onRetry()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <EmptyState
        icon={CircleAlert}
        title={title}
        action={
          (retry ?? action) && (
            <>
              {retry}
              {action}
            </>
          )
        }
      >
        {error.message}
      </EmptyState>
    </div>
  );
}
