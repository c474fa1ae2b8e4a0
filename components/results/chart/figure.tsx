import type { ReactNode } from 'react';
import type { LegendEntry } from '../chart-image.ts';

export function Swatch({ color }: { color: string }) {
  return <span className="size-2.5 shrink-0 rounded-xs" style={{ backgroundColor: color }} />;
}

interface FigureProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  /** Left out if it has only one entry. */
  legend?: LegendEntry[];
  notes?: string[];
  children: ReactNode;
}

export function Figure({ label, legend = [], notes = [], children }: FigureProps) {
  return (
    <figure
      aria-label={label}
      className="flex flex-col gap-2 [&_:focus:not(:focus-visible)]:outline-none"
    >
      {legend.length > 1 && (
        <ul className="flex flex-wrap gap-x-4 gap-y-1 text-xs">
          {legend.map(({ label, color }, index) => (
            <li key={index} data-legend={color} className="flex max-w-64 items-center gap-1.5">
              <Swatch color={color} />
              <span className="truncate">{label}</span>
            </li>
          ))}
        </ul>
      )}
      {children}
      {notes.length > 0 && (
        <figcaption className="text-xs text-muted">{notes.join(' ')}</figcaption>
      )}
    </figure>
  );
}

/** The legend of the figure in `container`, for a picture of it. */
export function legendIn(container: HTMLElement): LegendEntry[] {
  return [...container.querySelectorAll<HTMLElement>('[data-legend]')].map((entry) => ({
    label: entry.textContent,
    color: entry.dataset.legend!,
  }));
}
