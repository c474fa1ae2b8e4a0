'use client';

import clsx from 'clsx';
import { BookOpen, Database, FileCode2, History, House, NotebookPen, Settings } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';

export const SECTIONS = [
  { label: 'Home', href: '/', icon: House, paths: /^\/$/ },
  { label: 'Datasets', href: '/datasets', icon: Database, paths: /^\/datasets/ },
  { label: 'Jobs', href: '/jobs', icon: FileCode2, paths: /^\/jobs/ },
  { label: 'Notebooks', href: '/notebooks', icon: NotebookPen, paths: /^\/notebooks/ },
  { label: 'History', href: '/history', icon: History, paths: /^\/(history|runs|compare)/ },
  { label: 'Settings', href: '/settings', icon: Settings, paths: /^\/settings/ },
  { label: 'Manual', href: '/manual', icon: BookOpen, paths: /^\/manual/ },
];

export function Navigation({ className }: { className?: string }) {
  const path = usePathname();
  return (
    <nav aria-label="Main" className={clsx('flex flex-wrap sm:gap-0.5 lg:flex-col', className)}>
      {SECTIONS.map(({ label, href, icon: Icon, paths }) => (
        <Link
          key={href}
          href={href}
          aria-current={paths.test(path) ? 'page' : undefined}
          className="flex h-8 items-center justify-center gap-2.5 rounded-md px-1 max-sm:text-xs sm:px-2 font-medium text-muted hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink max-lg:flex-auto lg:justify-start"
        >
          <Icon className="size-4 max-sm:hidden" aria-hidden />
          {label}
        </Link>
      ))}
    </nav>
  );
}
