import { Compass } from 'lucide-react';
import { ButtonLink } from '@/components/ui/button.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { EmptyState } from '@/components/ui/states.tsx';

export default function NotFound() {
  return (
    <>
      <PageHeader title="Page not found" />
      <EmptyState
        icon={Compass}
        title="Nothing lives at this address"
        action={<ButtonLink href="/">Go to Home</ButtonLink>}
      >
        Check the link, or start again from Home.
      </EmptyState>
    </>
  );
}
