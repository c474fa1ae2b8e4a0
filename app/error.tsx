'use client';

import { ErrorState } from '@/components/ui/states.tsx';

export default function PageError({ error, reset }: { error: Error; reset: () => void }) {
  return <ErrorState title="This page could not be shown" error={error} onRetry={reset} />;
}
