import { useSyncExternalStore } from 'react';
import { SERIES_COLORS, seriesColor } from '@/components/ui/palette.ts';

/** The theme's colours and font as a canvas takes them: it cannot read CSS variables. */
export interface Paints extends Record<(typeof TOKENS)[number], string> {
  series: string[];
  font: string;
}

const TOKENS = ['surface', 'sunken', 'line', 'line-strong', 'ink', 'muted', 'danger'] as const;
let paints: Paints | undefined;

function readPaints(): Paints {
  const probe = document.body.appendChild(document.createElement('span'));
  const resolve = (color: string) => {
    probe.style.color = color;
    return getComputedStyle(probe).color;
  };
  const tokens = TOKENS.map((token) => [token, resolve(`var(--color-${token})`)]);
  const series = Array.from({ length: SERIES_COLORS }, (_, i) => resolve(seriesColor(i)));
  probe.remove();
  const font = `500 11px ${getComputedStyle(document.body).fontFamily}`;
  return { ...Object.fromEntries(tokens), series, font } as Paints;
}

function subscribe(listener: () => void) {
  const reread = () => {
    paints = readPaints();
    listener();
  };
  const scheme = window.matchMedia('(prefers-color-scheme: dark)');
  const theme = new MutationObserver(reread);
  scheme.addEventListener('change', reread);
  theme.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  reread();
  return () => {
    scheme.removeEventListener('change', reread);
    theme.disconnect();
  };
}

export function usePaints(): Paints | undefined {
  return useSyncExternalStore(
    subscribe,
    () => paints,
    () => undefined,
  );
}
