import { useEffect, useEffectEvent } from 'react';

export interface Command {
  label: string;
  /** With Ctrl or Cmd, anywhere on the page but in a dialog. */
  key?: string;
  shift?: boolean;
  run: () => void;
}

/** What the open page can do, for the command palette. */
export const pageCommands = new Set<Command>();

export function useShortcut({ key, shift = false, run }: Omit<Command, 'label'>) {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== key || event.shiftKey !== shift || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!event.repeat && !document.querySelector('[role=dialog]')) run();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);
}

/** Gives a command its key, and lists it in the palette. */
export function useCommand(command: Command) {
  useShortcut(command);
  const { label, key, shift } = command;
  const run = useEffectEvent(command.run);
  useEffect(() => {
    const listed = { label, key, shift, run: () => run() };
    pageCommands.add(listed);
    return () => void pageCommands.delete(listed);
  }, [label, key, shift]);
}
