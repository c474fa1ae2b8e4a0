import { useSearchParams } from 'next/navigation';

/** State kept in the URL's query. */
export function useQueryParam(name: string, fallback = '') {
  const value = useSearchParams().get(name) ?? fallback;
  return [
    value,
    (next: string) => setQueryParams({ [name]: next === fallback ? '' : next }),
  ] as const;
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
