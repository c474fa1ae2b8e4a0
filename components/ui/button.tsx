import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import Link from 'next/link';
import type { ComponentProps } from 'react';

const VARIANTS = {
  primary: 'bg-accent-solid text-on-accent shadow-card hover:bg-accent-hover',
  secondary:
    'border border-line-strong bg-surface text-ink shadow-card hover:bg-sunken aria-pressed:border-accent/40 aria-pressed:bg-accent-soft aria-pressed:text-accent',
  ghost: 'text-muted hover:bg-sunken hover:text-ink',
  danger: 'border border-danger/40 bg-surface text-danger hover:bg-danger-soft',
};

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: 'sm' | 'md';
  /** With an icon and no children the button is square, and needs an `aria-label`. */
  icon?: LucideIcon;
}

function classes({ variant = 'secondary', size = 'md' }: Look, square: boolean) {
  return clsx(
    'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap disabled:opacity-50',
    VARIANTS[variant],
    size === 'sm'
      ? ['h-7 text-xs', square ? 'w-7' : 'px-2']
      : ['h-8', square ? 'w-8' : 'px-2.5 sm:px-3'],
  );
}

type ButtonProps = ComponentProps<'button'> & Look & { busy?: boolean };

/** A `busy` button ignores presses but, unlike a disabled one, keeps the keyboard's focus. */
export function Button(props: ButtonProps) {
  const { variant, size, icon, busy, className, children, onClick, ...rest } = props;
  const Icon = busy ? LoaderCircle : icon;
  return (
    <button
      type="button"
      aria-disabled={busy || undefined}
      className={clsx(classes({ variant, size }, !children), className)}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {Icon && <Icon className={clsx('size-3.5', busy && 'animate-spin')} aria-hidden />}
      {children}
    </button>
  );
}

/** A link that looks like a button. With `download` it bypasses the router. */
export function ButtonLink(props: ComponentProps<'a'> & Look & { href: string }) {
  const { variant, size, icon: Icon, className, children, ...rest } = props;
  const Anchor = rest.download === undefined ? Link : 'a';
  return (
    <Anchor className={clsx(classes({ variant, size }, !children), className)} {...rest}>
      {Icon && <Icon className="size-3.5" aria-hidden />}
      {children}
    </Anchor>
  );
}
