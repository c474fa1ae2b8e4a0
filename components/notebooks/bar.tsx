import type { ReactNode } from 'react';

/** A row of controls at the top of a notebook. */
export function Bar(props: { title: string; action: ReactNode; children: ReactNode }) {
  const { title, action, children } = props;
  return (
    <div
      role="group"
      aria-label={title}
      className="grid grid-cols-[1fr_auto] items-start gap-x-4 gap-y-1 px-4 py-2 sm:grid-cols-[5.5rem_minmax(0,1fr)_auto]"
    >
      <h2 className="leading-7 font-semibold">{title}</h2>
      <div className="flex min-h-7 min-w-0 flex-wrap items-center gap-x-5 gap-y-2 max-sm:order-last max-sm:col-span-full">
        {children}
      </div>
      {action}
    </div>
  );
}
