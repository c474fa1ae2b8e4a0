'use client';

import { Tabs as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';

interface TabsProps {
  label: string;
  tabs: { value: string; label: ReactNode; content: ReactNode }[];
  value: string;
  onChange: (value: string) => void;
  /** Shown at the end of the row of tabs. */
  aside?: ReactNode;
}

/** An unknown `value` shows the first tab, so it may come straight from the URL. */
export function Tabs({ label, tabs, value, onChange, aside }: TabsProps) {
  const shown = tabs.find((tab) => tab.value === value) ?? tabs[0];
  return (
    <Primitive.Root value={shown?.value} onValueChange={onChange} className="min-w-0">
      <div className="flex flex-wrap-reverse items-center justify-between gap-x-4 shadow-[inset_0_-1px_var(--color-line)]">
        <Primitive.List aria-label={label} className="flex gap-5 overflow-x-auto">
          {tabs.map((tab) => (
            <Primitive.Trigger
              key={tab.value}
              value={tab.value}
              className="flex h-9 shrink-0 items-center gap-1.5 border-b-2 border-transparent font-medium text-muted -outline-offset-2 hover:text-ink aria-selected:border-accent aria-selected:text-ink"
            >
              {tab.label}
            </Primitive.Trigger>
          ))}
        </Primitive.List>
        {aside && <div className="flex flex-wrap items-center gap-2">{aside}</div>}
      </div>
      {tabs.map((tab) => (
        <Primitive.Content key={tab.value} value={tab.value} className="mt-3 rounded-lg">
          {tab.content}
        </Primitive.Content>
      ))}
    </Primitive.Root>
  );
}
