import type { ReactNode } from 'react';
import type { Captions, LegendEntry } from '../chart-image.ts';

export function Swatch({ color }: { color: string }) {
  return <span className="size-2.5 shrink-0 rounded-xs" style={{ backgroundColor: color }} />;
}

interface FigureProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  title?: string;
  /** Left out if it has only one entry. */
  legend?: LegendEntry[];
  notes?: string[];
  children: ReactNode;
}

export function Figure({ label, title, legend = [], notes = [], children }: FigureProps) {
  return (
    <figure
      aria-label={label}
      className="flex flex-col gap-2 [&_:focus:not(:focus-visible)]:outline-none"
    >
      {title && (
        <p data-title className="text-base font-semibold wrap-anywhere">
          {title}
        </p>
      )}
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

/** What surrounds the plot of the figure in `container`, for a picture of it. */
export function captionsIn(container: HTMLElement, name: string): Captions {
  const legend = [...container.querySelectorAll<HTMLElement>('[data-legend]')].map((entry) => ({
    label: entry.textContent,
    color: entry.dataset.legend!,
  }));
  return {
    title: container.querySelector('[data-title]')?.textContent ?? name,
    subtitle: container.querySelector('figure')?.ariaLabel ?? '',
    legend,
    notes: container.querySelector('figcaption')?.textContent ?? '',
  };
}
