import clsx from 'clsx';

interface ProgressProps {
  label: string;
  /** From 0 to 1; unstated while the amount of work is unknown. */
  value?: number;
  /** A CSS colour; the accent if unstated. */
  color?: string;
  className?: string;
}

export function Progress({ label, value, color, className }: ProgressProps) {
  const percent = value === undefined ? undefined : Math.min(1, Math.max(0, value || 0)) * 100;
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={percent && Math.floor(percent)}
      className={clsx('h-1.5 overflow-hidden rounded-full bg-line', className)}
    >
      <div
        className={clsx(
          'h-full rounded-full bg-accent-solid',
          percent === undefined ? 'animate-sweep' : 'transition-[width] duration-150',
        )}
        style={{ width: `${percent ?? 33}%`, backgroundColor: color }}
      />
    </div>
  );
}
