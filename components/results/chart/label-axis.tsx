import { useChartWidth, YAxis } from 'recharts';
import { AXIS, shorten } from './axes.ts';

const FONT = '12px "Inter Variable", sans-serif';
const GAP = 12;

let ruler: OffscreenCanvasRenderingContext2D | undefined;

export function textWidth(text: string): number {
  ruler ??= Object.assign(new OffscreenCanvas(1, 1).getContext('2d')!, { font: FONT });
  // A chart's figures are tabular, and so a little wider than a canvas makes them.
  return ruler.measureText(text.replace(/\d/g, '0')).width + 2;
}

/** The room that labels get at the left of a chart: what they need, up to two fifths of it. */
export function labelRoom(labels: string[], chartWidth: number): number {
  return Math.ceil(Math.min(0.4 * chartWidth, Math.max(0, ...labels.map(textWidth)))) + GAP;
}

/** A label that ends at `x`, cut to its room. Its whole text is its tip, and goes into a picture. */
export function SideLabel({
  x,
  y,
  label,
  room,
}: {
  x: number;
  y: number;
  label: string;
  room: number;
}) {
  let length = Math.min(label.length, 120);
  while (length > 2 && textWidth(shorten(label, length)) > room - GAP) length--;
  const shown = shorten(label, length);
  return (
    <text
      x={x}
      y={y}
      dy="0.35em"
      textAnchor="end"
      fontSize={12}
      fill="var(--color-ink)"
      data-whole={shorten(label, 120)}
    >
      {shown !== label && <title>{label}</title>}
      {shown}
    </text>
  );
}

/** The axis of bars or boxes that lie down. */
export function LabelAxis({ labels }: { labels: string[] }) {
  const room = labelRoom(labels, useChartWidth() ?? 0);
  return (
    <YAxis
      {...AXIS}
      type="category"
      dataKey="label"
      interval={0}
      width={room}
      tick={({ x, y, index }) => (
        <SideLabel x={Number(x)} y={Number(y)} label={labels[index] ?? ''} room={room} />
      )}
    />
  );
}
