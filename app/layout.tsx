import '@fontsource-variable/inter';
import './globals.css';
import type { Metadata } from 'next';
import { headers } from 'next/headers';
import type { ReactNode } from 'react';
import { Shell } from '@/components/shell/shell.tsx';
import { APPLY_STORED_THEME } from '@/components/shell/theme.ts';

export const metadata: Metadata = {
  title: { default: 'Stagelight', template: '%s · Stagelight' },
  description: 'A workbench for Spark- and MapReduce-style jobs on CSV files',
  icons: { icon: '/icon.svg', apple: '/apple-touch-icon.png' },
  manifest: '/manifest.webmanifest',
};

export default async function RootLayout({ children }: { children: ReactNode }) {
  const nonce = (await headers()).get('x-nonce') ?? undefined;
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script
          nonce={nonce}
          suppressHydrationWarning
          dangerouslySetInnerHTML={{ __html: APPLY_STORED_THEME }}
        />
      </head>
      <body>
        <Shell>{children}</Shell>
      </body>
    </html>
  );
}
