import type { ReactNode } from 'react';
import { ErrorState, LoadingState } from '@/components/ui/states.tsx';

interface LoadedProps<Data> {
  /** What `useApi` returned. */
  from: { data?: Data; error?: Error; mutate: () => Promise<unknown> };
  children: (data: Data) => ReactNode;
}

/** Shows an answer once it is there, and until then that it is loading or why it failed. */
export function Loaded<Data>({ from: { data, error, mutate }, children }: LoadedProps<Data>) {
  if (data !== undefined) return children(data);
  return error ? <ErrorState error={error} onRetry={mutate} /> : <LoadingState />;
}
