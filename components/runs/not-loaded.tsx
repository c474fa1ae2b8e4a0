import { ButtonLink } from '@/components/ui/button.tsx';
import { ErrorState, LoadingState } from '@/components/ui/states.tsx';
import type { StagelightError } from '@/engine/model/errors.ts';

interface NotLoadedProps {
  noun: 'run' | 'comparison';
  /** What `useApi` returned. */
  from: { error?: StagelightError; mutate: () => Promise<unknown> };
}

/** Stands in for the page of a run or a comparison that is loading, unreachable or deleted. */
export function NotLoaded({ noun, from: { error, mutate } }: NotLoadedProps) {
  if (!error) return <LoadingState />;
  const gone = error.code === 'not-found';
  return (
    <ErrorState
      title={gone ? `There is no such ${noun}` : `This ${noun} could not be loaded`}
      error={error}
      onRetry={gone ? undefined : mutate}
      action={<ButtonLink href="/history">Open the history</ButtonLink>}
    />
  );
}
