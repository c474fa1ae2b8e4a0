'use client';

import clsx from 'clsx';
import { ChevronDown } from 'lucide-react';
import { createContext, use, useId, type ComponentProps, type ReactNode } from 'react';

type ControlProps = Pick<ComponentProps<'input'>, 'id' | 'aria-describedby' | 'aria-invalid'>;

const FieldContext = createContext<ControlProps>({});

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: string;
  /** The label stands beside the control, not above it. */
  inline?: boolean;
  className?: string;
  children: ReactNode;
}

/** Labels and describes the one `Input` or `Select` inside it. */
export function Field({ label, hint, error, inline, className, children }: FieldProps) {
  const id = useId();
  const note = error ?? hint;
  const noteId = note ? `${id}-note` : undefined;
  return (
    <div
      className={clsx(
        'grid min-w-0 content-start items-center gap-x-3 gap-y-1',
        inline ? 'grid-cols-[minmax(0,2fr)_minmax(0,3fr)]' : 'grid-cols-1',
        className,
      )}
    >
      <label htmlFor={id} className="text-xs font-medium wrap-anywhere">
        {label}
      </label>
      <FieldContext value={{ id, 'aria-describedby': noteId, 'aria-invalid': Boolean(error) }}>
        {children}
      </FieldContext>
      {note && (
        <p
          id={noteId}
          className={clsx('col-span-full text-xs', error ? 'text-danger' : 'text-muted')}
        >
          {note}
        </p>
      )}
    </div>
  );
}

const CONTROL =
  'min-w-0 rounded-md border border-line-strong bg-surface text-ink -outline-offset-1 placeholder:text-muted disabled:opacity-50 aria-invalid:border-danger';

const height = (compact?: boolean) => (compact ? 'h-7 text-xs' : 'h-8');

export function Input(props: ComponentProps<'input'> & { compact?: boolean }) {
  const { compact, className, ...rest } = props;
  return (
    <input
      autoComplete="off"
      className={clsx(CONTROL, height(compact), 'px-2', className)}
      {...use(FieldContext)}
      {...rest}
    />
  );
}

/** The browser's own select, which serves keyboards and phones best. */
export function Select(props: ComponentProps<'select'> & { compact?: boolean }) {
  const { compact, className, ...rest } = props;
  return (
    <span className={clsx('relative inline-flex min-w-0', className)}>
      <select
        className={clsx(CONTROL, height(compact), 'w-full appearance-none truncate pr-7 pl-2')}
        {...use(FieldContext)}
        {...rest}
      />
      <ChevronDown
        className="pointer-events-none absolute top-1/2 right-2 size-3.5 -translate-y-1/2 text-muted"
        aria-hidden
      />
    </span>
  );
}

/** A select's options, from a list of values or from a label for each value. */
export function Options({ values }: { values: readonly string[] | Record<string, string> }) {
  const isList = Array.isArray(values);
  return Object.entries(values).map(([key, label]: [string, string]) => (
    <option key={key} value={isList ? label : key}>
      {label}
    </option>
  ));
}

export function Checkbox(props: ComponentProps<'input'> & { label: ReactNode; hint?: ReactNode }) {
  const { label, hint, className, ...rest } = props;
  return (
    <label className={clsx('flex min-w-0 items-start gap-2', className)}>
      <input type="checkbox" className="mt-0.75 size-3.5 shrink-0 accent-accent-solid" {...rest} />
      <span className="min-w-0">
        {label}
        {hint && <span className="block text-xs text-muted">{hint}</span>}
      </span>
    </label>
  );
}
