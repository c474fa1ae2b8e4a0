import { Search } from 'lucide-react';
import { lazy, Suspense, useRef, useState } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { useShortcut } from './commands.ts';

const CommandPalette = lazy(() => import('./command-palette.tsx'));

export function PaletteButton() {
  const [open, setOpen] = useState(false);
  const opener = useRef<Element>(null);
  function show() {
    opener.current = document.activeElement;
    setOpen(true);
  }
  function close() {
    setOpen(false);
    // The palette holds the focus until it is gone.
    setTimeout(
      () =>
        opener.current instanceof HTMLElement &&
        document.activeElement === document.body &&
        opener.current.focus(),
    );
  }
  useShortcut({ key: 'k', run: show });
  return (
    <>
      <Button
        variant="ghost"
        size="sm"
        icon={Search}
        aria-keyshortcuts="Control+K Meta+K"
        className="max-lg:mr-2 max-lg:ml-auto lg:w-full lg:border"
        onClick={show}
      >
        <span className="max-sm:sr-only">Commands</span>
        <kbd className="ml-auto font-sans max-lg:hidden">Ctrl+K</kbd>
      </Button>
      <Suspense>{open && <CommandPalette onClose={close} />}</Suspense>
    </>
  );
}
