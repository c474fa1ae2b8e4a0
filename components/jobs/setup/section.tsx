import type { ReactNode } from 'react';

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div role="group" aria-label={title} className="flex flex-col gap-2 border-b px-4 py-3">
      <h2 className="font-semibold">{title}</h2>
      {children}
    </div>
  );
}
