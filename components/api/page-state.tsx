import { ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { ErrorState, LoadingState } from '@/components/ui/states.tsx';
import type { StagelightError } from '@/engine/model/errors.ts';

interface PageStateProps {
  /** What the page shows one of, such as `Dataset`. */
  title: string;
  parent: { label: string; href: string };
  from: { error?: StagelightError; mutate: () => Promise<unknown> };
}

/** A page whose subject is still loading, is gone, or could not be loaded. */
export function PageState({ title, parent, from: { error, mutate } }: PageStateProps) {
  if (!error) return <LoadingState />;
  const gone = error.code === 'not-found';
  return (
    <>
      <PageHeader title={title} parent={parent} />
      <Card>
        <ErrorState
          title={gone ? `This ${title.toLowerCase()} does not exist` : undefined}
          error={error}
          onRetry={gone ? undefined : mutate}
          action={<ButtonLink href={parent.href}>Go to {parent.label}</ButtonLink>}
        />
      </Card>
    </>
  );
}
