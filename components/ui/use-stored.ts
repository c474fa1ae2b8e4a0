import { useCallback, useMemo, useSyncExternalStore } from 'react';

const listeners = new Set<() => void>();
/** Holds what the browser refused to store, so that the page keeps working until a reload. */
const unstored = new Map<string, string | null>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  window.addEventListener('storage', listener);
  return () => {
    listeners.delete(listener);
    window.removeEventListener('storage', listener);
  };
}

function storedKeys(): string[] {
  try {
    return [...new Set([...Object.keys(localStorage), ...unstored.keys()])];
  } catch {
    return [...unstored.keys()];
  }
}

function read(key: string): string | null {
  if (unstored.has(key)) return unstored.get(key) ?? null;
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** Storing `undefined` removes the key. */
export function store(key: string, value: unknown) {
  const text = value === undefined ? null : JSON.stringify(value);
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    unstored.delete(key);
  } catch {
    unstored.set(key, text);
  }
  for (const listener of listeners) listener();
}

/** State that survives a reload, in the browser's local storage. */
export function useStored<T>(key: string) {
  const text = useSyncExternalStore(
    subscribe,
    () => read(key),
    () => null,
  );
  const value = useMemo(() => (text === null ? undefined : (JSON.parse(text) as T)), [text]);
  const setValue = useCallback((next: T | undefined) => store(key, next), [key]);
  return [value, setValue] as const;
}

function entriesText(prefix: string): string {
  const entries = storedKeys()
    .sort()
    .flatMap((key) => {
      const text = key.startsWith(prefix) && read(key);
      return text ? `[${JSON.stringify(key.slice(prefix.length))},${text}]` : [];
    });
  return `[${entries.join()}]`;
}

/** What is stored under keys that begin with `prefix`, by the rest of the key. */
export function storedUnder<T>(prefix: string) {
  return JSON.parse(entriesText(prefix)) as [string, T][];
}

export function useStoredUnder<T>(prefix: string) {
  const text = useSyncExternalStore(
    subscribe,
    () => entriesText(prefix),
    () => '[]',
  );
  return useMemo(() => JSON.parse(text) as [string, T][], [text]);
}
