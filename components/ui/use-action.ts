import { useState } from 'react';
import { toast, withdrawFailure } from './toast.tsx';

/** Tracks a request that a person started. A failure is a toast, or `error` if shown `inline`. */
export function useAction<Args extends unknown[]>(
  action: (...args: Args) => unknown,
  { inline = false } = {},
) {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<Error>();

  async function attempt(...args: Args) {
    setBusy(true);
    setError(undefined);
    withdrawFailure();
    try {
      await action(...args);
    } catch (thrown) {
      const failure = thrown instanceof Error ? thrown : new Error(String(thrown));
      if (inline) setError(failure);
      else toast(failure.message, 'danger');
    }
    setBusy(false);
  }

  return { run: (...args: Args) => void attempt(...args), busy, error };
}
