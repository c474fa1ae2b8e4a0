import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';

interface GallerySectionProps<Item> {
  title: string;
  description: string;
  from: ComponentProps<typeof Loaded<Item[]>>['from'];
  /** Headings, each with a test for the items that come under it. */
  groups?: Record<string, (item: Item) => boolean>;
  children: (item: Item) => ReactNode;
}

/** The cards of those items that come from the gallery. */
export function GallerySection<Item extends { origin: string }>(props: GallerySectionProps<Item>) {
  const { title, description, from, groups = { '': () => true }, children } = props;
  return (
    <section aria-label={title} className="mt-2">
      <div className="mb-3 flex flex-wrap items-baseline gap-x-3">
        <h2 className="text-base font-semibold">{title}</h2>
        <p className="text-muted">{description}</p>
      </div>
      <Loaded from={from}>
        {(items) =>
          Object.entries(groups).map(([heading, holds]) => (
            <div key={heading} className="not-last:mb-4">
              <p aria-hidden className="mb-1.5 text-xs font-semibold text-muted empty:hidden">
                {heading}
              </p>
              <ul
                aria-label={heading || undefined}
                className="grid grid-cols-[repeat(auto-fill,minmax(16rem,1fr))] gap-3"
              >
                {items.filter((item) => item.origin === 'gallery' && holds(item)).map(children)}
              </ul>
            </div>
          ))
        }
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
