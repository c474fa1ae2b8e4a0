'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { Tooltip } from 'radix-ui';
import type { ReactNode } from 'react';
import { Toasts } from '@/components/ui/toast.tsx';
import { Logo } from './logo.tsx';
import { Navigation } from './navigation.tsx';
import { PaletteButton } from './palette-button.tsx';
import { ThemeSwitch } from './theme-switch.tsx';

/** A sidebar on wide screens and a top bar on narrow ones, around the page. */
export function Shell({ children }: { children: ReactNode }) {
  if (usePathname() === '/sign-in') return <main>{children}</main>;
  return (
    <Tooltip.Provider delayDuration={300}>
      <header className="flex flex-wrap items-center justify-between gap-y-2 border-b bg-surface px-3 py-2 lg:fixed lg:inset-y-0 lg:w-48 lg:flex-col lg:flex-nowrap lg:items-start lg:gap-y-4 lg:border-b-0 lg:py-4 print:hidden">
        <a
          href="#content"
          className="fixed -top-12 left-2 z-50 rounded-md bg-raised px-3 py-2 focus:top-2 focus:shadow-popup"
        >
          Skip to content
        </a>
        <Link href="/" className="rounded-md p-1">
          <Logo />
        </Link>
        <PaletteButton />
        <Navigation className="w-full max-lg:order-last lg:flex-1" />
        <ThemeSwitch />
      </header>
      <div className="bg-surface lg:pl-48 print:p-0!">
        <main
          id="content"
          tabIndex={-1}
          className="bg-canvas outline-none lg:min-h-dvh lg:border-l"
        >
          <div className="mx-auto flex max-w-360 flex-col gap-4 p-4 lg:px-8 lg:py-6">
            {children}
          </div>
        </main>
      </div>
      <Toasts />
    </Tooltip.Provider>
  );
}
