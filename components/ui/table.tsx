import clsx from 'clsx';
import type { ComponentProps, ReactNode } from 'react';

/** A plain table that scrolls sideways where the screen is too narrow for it. */
export function Table({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className="relative overflow-x-auto -outline-offset-2"
    >
      <table
        aria-label={label}
        className="w-full [&_tbody_tr]:border-t [&_tbody_tr:hover]:bg-canvas"
      >
        {children}
      </table>
    </div>
  );
}

const CELL = 'px-3 whitespace-nowrap first:pl-4 last:pr-4';

export function Th({ numeric, className, ...rest }: ComponentProps<'th'> & { numeric?: boolean }) {
  const align = numeric ? 'text-right' : 'text-left';
  return (
    <th
      scope="col"
      className={clsx(CELL, 'h-8 text-xs font-medium text-muted', align, className)}
      {...rest}
    />
  );
}

export function Td({ numeric, className, ...rest }: ComponentProps<'td'> & { numeric?: boolean }) {
  return (
    <td
      className={clsx(CELL, 'h-9', numeric ? 'text-right' : 'normal-nums', className)}
      {...rest}
    />
  );
}
