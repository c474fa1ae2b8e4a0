import clsx from 'clsx';

/** A bar that illustrates the figure beside it. `share` is from 0 to 1. */
export function Meter(props: { share: number; color?: string; className?: string }) {
  const { share, color, className } = props;
  return (
    <span aria-hidden className={clsx('flex h-1.5 rounded-full bg-sunken', className)}>
      {share > 0 && (
        <span
          className="min-w-0.5 rounded-full bg-muted"
          style={{ width: `${Math.min(1, share) * 100}%`, backgroundColor: color }}
        />
      )}
    </span>
  );
}
