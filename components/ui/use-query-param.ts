import { useSearchParams } from 'next/navigation';
import { useEffect, useState } from 'react';
import type { ZodType } from 'zod';
import { useScopedName } from './scope.ts';

/** A report that the command line draws has no address. */
const useLinked = (name: string) => useSearchParams()?.get(name) ?? null;

/** State kept in the URL's query. */
export function useQueryParam(key: string, fallback = '') {
  const name = useScopedName(key);
  const value = useLinked(name) ?? fallback;
  return [
    value,
    (next: string) => setQueryParams({ [name]: next === fallback ? '' : next }),
  ] as const;
}

/** Browsers refuse a page that changes its URL at every key. */
const TYPING_MS = 150;

function parsed<State>(json: string | null, schema: ZodType<State>): State | undefined {
  try {
    return schema.parse(JSON.parse(json ?? ''));
  } catch {
    return undefined;
  }
}

/** State that starts as the JSON in the URL's query, and is written back there. */
export function useUrlState<State>(key: string, schema: ZodType<State>) {
  const name = useScopedName(key);
  const linked = useLinked(name);
  const [state, setState] = useState(() => parsed(linked, schema));
  const json = JSON.stringify(state) ?? '';
  useEffect(() => {
    if (json === (new URLSearchParams(window.location.search).get(name) ?? '')) return;
    const timer = setTimeout(() => setQueryParams({ [name]: json }), TYPING_MS);
    return () => clearTimeout(timer);
  }, [name, json]);
  return [state, setState] as const;
}

/** Changes the query in place, with no request and no history entry. Empty values are removed. */
export function setQueryParams(changes: Record<string, string>) {
  const url = new URL(window.location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  window.history.replaceState(null, '', url);
}
