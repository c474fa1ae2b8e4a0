import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';

interface GallerySectionProps<Item> {
  title: string;
  description: string;
  from: ComponentProps<typeof Loaded<Item[]>>['from'];
  children: (item: Item) => ReactNode;
}

/** The cards of those items that come from the gallery. */
export function GallerySection<Item extends { origin: string }>(props: GallerySectionProps<Item>) {
  const { title, description, from, children } = props;
  return (
    <section aria-label={title} className="mt-2">
      <div className="mb-3 flex flex-wrap items-baseline gap-x-3">
        <h2 className="text-base font-semibold">{title}</h2>
        <p className="text-muted">{description}</p>
      </div>
      <Loaded from={from}>
        {(items) => (
          <ul className="grid grid-cols-[repeat(auto-fill,minmax(16rem,1fr))] gap-3">
            {items.filter(({ origin }) => origin === 'gallery').map(children)}
          </ul>
        )}
      </Loaded>
    </section>
  );
}

interface GalleryCardProps {
  name: string;
  description?: string;
  href?: string;
  badge?: ReactNode;
  /** Its buttons. */
  children: ReactNode;
}

export function GalleryCard({ name, description, href, badge, children }: GalleryCardProps) {
  return (
    <li aria-label={name} className="flex flex-col rounded-lg border bg-surface p-3.5 shadow-card">
      <div className="flex items-start justify-between gap-2">
        <h3 className="font-semibold">
          {href ? (
            <Link href={href} className="rounded-xs hover:text-accent">
              {name}
            </Link>
          ) : (
            name
          )}
        </h3>
        {badge}
      </div>
      <p className="mt-1 mb-3 flex-1 text-xs/4.5 text-muted">{description}</p>
      <div className="flex gap-1">{children}</div>
    </li>
  );
}
