import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { formatCount } from '@/components/ui/format.ts';

const AT_A_TIME = 100;

interface LongListProps<Item> {
  label: string;
  items: Item[];
  /** Draws one `li`. */
  children: (item: Item) => ReactNode;
}

/** A list that may have thousands of items, drawn a hundred at a time. */
export function LongList<Item>({ label, items, children }: LongListProps<Item>) {
  const [shown, setShown] = useState(AT_A_TIME);
  return (
    <>
      <ul aria-label={label}>{items.slice(0, shown).map(children)}</ul>
      {items.length > shown && (
        <Button size="sm" variant="ghost" onClick={() => setShown(shown + AT_A_TIME)}>
          Show more ({formatCount(items.length - shown)} left)
        </Button>
      )}
    </>
  );
}
