import clsx from 'clsx';
import type { ComponentProps } from 'react';

// Each browser has its own name for the thumb, and drops any rule that names another's.
const THUMB = [
  '[&::-webkit-slider-thumb]:size-3.5 [&::-webkit-slider-thumb]:appearance-none',
  '[&::-webkit-slider-thumb]:rounded-full [&::-webkit-slider-thumb]:bg-accent',
  '[&::-moz-range-thumb]:size-3.5 [&::-moz-range-thumb]:rounded-full',
  '[&::-moz-range-thumb]:border-0 [&::-moz-range-thumb]:bg-accent',
];

/** The browser's range input, on a thin track. */
export function Slider({ className, ...rest }: ComponentProps<'input'>) {
  return (
    <input
      type="range"
      className={clsx(
        'h-7 min-w-0 cursor-pointer appearance-none rounded-xs',
        'bg-linear-to-r from-line-strong to-line-strong bg-size-[100%_3px] bg-center bg-no-repeat',
        THUMB,
        className,
      )}
      {...rest}
    />
  );
}
