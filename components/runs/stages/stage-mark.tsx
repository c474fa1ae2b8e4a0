import { seriesColor } from '@/components/ui/palette.ts';

/** The swatch before a stage's name. */
export function StageMark({ stage }: { stage: number }) {
  return (
    <span
      aria-hidden
      className="mr-2 inline-block size-2 shrink-0 rounded-xs align-[1px]"
      style={{ backgroundColor: seriesColor(stage) }}
    />
  );
}
