// Edits that the server does not have yet. Each tab keeps its own, through a reload or a visit elsewhere.
import type { Draft } from './draft.ts';

const PREFIX = 'stagelight:notebook:';

interface Unsaved {
  draft: Draft;
  /** The notebook's version that they began from. */
  version: string;
}

export function readUnsaved(id: string): Unsaved | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(PREFIX + id) ?? 'null') as Unsaved) ?? undefined;
  } catch {
    return undefined;
  }
}

export function keepUnsaved(id: string, unsaved?: Unsaved): void {
  try {
    if (unsaved) sessionStorage.setItem(PREFIX + id, JSON.stringify(unsaved));
    else sessionStorage.removeItem(PREFIX + id);
  } catch {
    // The browser stores nothing. The page still asks before it is closed with edits.
  }
}

export function forgetUnsaved(): void {
  try {
    for (const key of Object.keys(sessionStorage))
      if (key.startsWith(PREFIX)) sessionStorage.removeItem(key);
  } catch {
    // Then nothing was stored.
  }
}
