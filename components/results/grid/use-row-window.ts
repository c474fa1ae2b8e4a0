import { useRef, useState, type KeyboardEvent, type RefObject } from 'react';
import { baseAt, placeAt, ROW_HEIGHT, WINDOW_ROWS } from './row-window.ts';

/** A scroll of more pixels than this at once is a drag of the scrollbar. */
const JUMP = 2000;
const SETTLE_MS = 200;

/**
 * Slides the window of rows. A wheel, a finger or an arrow key moves row by row within it, and the
 * scrollbar is put right once they rest; the scrollbar itself ranges over all the rows.
 */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, rows: number) {
  const [base, setBase] = useState(0);
  const last = useRef({ base: 0, scrollTop: 0 });
  const settling = useRef<ReturnType<typeof setTimeout>>(undefined);

  const extentOf = (element: HTMLElement) => ({
    rows,
    maxScroll: element.scrollHeight - element.clientHeight,
  });

  function showFrom(offset: number) {
    const element = scroller.current;
    if (!element) return;
    clearTimeout(settling.current);
    last.current = placeAt(offset, extentOf(element));
    setBase(last.current.base);
    element.scrollTo({ top: last.current.scrollTop });
  }

  function onScroll() {
    const element = scroller.current;
    if (!element || rows <= WINDOW_ROWS) return;
    const { scrollTop } = element;
    const extent = extentOf(element);
    const distance = Math.abs(scrollTop - last.current.scrollTop);
    if (distance < 1) return;
    const jumped = distance > JUMP || scrollTop <= 0 || scrollTop >= extent.maxScroll - 1;
    const next = jumped ? baseAt(scrollTop, extent) : last.current.base;
    last.current = { base: next, scrollTop };
    setBase(next);
    clearTimeout(settling.current);
    if (jumped) return;
    settling.current = setTimeout(() => showFrom(next * ROW_HEIGHT + scrollTop), SETTLE_MS);
  }

  /** The browser would glide there, and a slow frame on the way would count as coming to rest. */
  function onKeyDown(event: KeyboardEvent) {
    if (event.target !== event.currentTarget || !['Home', 'End'].includes(event.key)) return;
    event.preventDefault();
    showFrom(event.key === 'Home' ? 0 : rows * ROW_HEIGHT);
  }

  return {
    base: Math.min(base, Math.max(0, rows - WINDOW_ROWS)),
    count: Math.min(rows, WINDOW_ROWS),
    onScroll,
    onKeyDown,
    showRow: (row: number) => showFrom(row * ROW_HEIGHT),
  };
}
