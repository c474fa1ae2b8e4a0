import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button.tsx';

interface FormRowsProps<Item> {
  legend: string;
  /** What one row is called. */
  noun: string;
  items: Item[];
  blank: Item;
  onChange: (items: Item[]) => void;
  children: (item: Item, change: (changes: Partial<Item>) => void) => ReactNode;
}

/** A list of like rows of controls, to which rows can be added and from which removed. */
export function FormRows<Item>(props: FormRowsProps<Item>) {
  const { legend, noun, items, blank, onChange, children } = props;
  return (
    <div role="group" aria-label={legend} className="grid gap-x-3 gap-y-1 sm:grid-cols-[5rem_1fr]">
      <span className="text-xs font-medium sm:pt-1.5">{legend}</span>
      <div className="flex min-w-0 flex-col items-start gap-1.5">
        {items.map((item, index) => (
          <div
            key={index}
            role="group"
            aria-label={`${noun} ${index + 1}`}
            className="flex w-full gap-1.5 *:not-last:flex-1"
          >
            {children(item, (changes) => onChange(items.with(index, { ...item, ...changes })))}
            <Button
              variant="ghost"
              size="sm"
              icon={X}
              aria-label={`Remove ${noun} ${index + 1}`}
              onClick={() => onChange(items.toSpliced(index, 1))}
            />
          </div>
        ))}
        <Button variant="ghost" size="sm" icon={Plus} onClick={() => onChange([...items, blank])}>
          Add a {noun}
        </Button>
      </div>
    </div>
  );
}
