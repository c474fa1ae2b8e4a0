'use client';

import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import { RadioGroup } from 'radix-ui';

interface SegmentedProps<T extends string> {
  label: string;
  options: readonly { value: T; label: string; icon?: LucideIcon; disabled?: boolean }[];
  value: T;
  onChange: (value: T) => void;
  iconsOnly?: boolean;
  className?: string;
}

/** A choice among a few options that are all in view. */
export function Segmented<T extends string>(props: SegmentedProps<T>) {
  const { label, options, value, onChange, iconsOnly, className } = props;
  return (
    <RadioGroup.Root
      aria-label={label}
      value={value}
      onValueChange={(chosen) => onChange(chosen as T)}
      className={clsx('inline-flex rounded-md bg-sunken p-0.5', className)}
    >
      {options.map(({ value, label, icon: Icon, disabled }) => (
        <RadioGroup.Item
          key={value}
          value={value}
          disabled={disabled}
          title={iconsOnly ? label : undefined}
          className="inline-flex h-6 flex-auto items-center justify-center gap-1.5 rounded px-2 text-xs font-medium whitespace-nowrap text-muted hover:text-ink disabled:opacity-50 aria-checked:bg-surface aria-checked:text-ink aria-checked:shadow-card aria-checked:ring aria-checked:ring-line-strong"
        >
          {Icon && <Icon className="size-3.5" aria-hidden />}
          <span className={clsx(iconsOnly && 'sr-only')}>{label}</span>
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
