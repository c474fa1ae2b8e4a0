import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Button } from './button.tsx';
import { formatCount } from './format.ts';

/**
 * One page of a long list, and the buttons that turn it. Until one is pressed, the page is the one that
 * holds the item at `follow`.
 */
export function usePages<Item>(items: readonly Item[], size: number, noun: string, follow = 0) {
  const [chosen, setChosen] = useState<number>();
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  const page = Math.min(last, chosen ?? Math.floor(Math.max(0, follow) / size));
  const shown = items.slice(page * size, (page + 1) * size);
  const pager = last > 0 && (
    <span className="flex items-center text-xs text-muted tabular-nums">
      <span className="mr-1">
        {formatCount(page * size + 1)}–{formatCount(page * size + shown.length)} of{' '}
        {formatCount(items.length)}
      </span>
      <Button
        size="sm"
        variant="ghost"
        icon={ChevronLeft}
        aria-label={`Earlier ${noun}`}
        className="print:hidden"
        onClick={() => setChosen(page > 0 ? page - 1 : last)}
      />
      <Button
        size="sm"
        variant="ghost"
        icon={ChevronRight}
        aria-label={`Later ${noun}`}
        className="print:hidden"
        onClick={() => setChosen(page < last ? page + 1 : 0)}
      />
    </span>
  );
  return { shown, pager };
}
