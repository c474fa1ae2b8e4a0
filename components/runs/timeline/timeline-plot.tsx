import { useEffect, useMemo, useRef } from 'react';
import { useWidth } from '@/components/ui/use-width.ts';
import type { RunState } from '@/engine/model/run-state/index.ts';
import { AttemptDetails } from './attempt-details.tsx';
import type { Lane } from './lanes.ts';
import { paintTimeline } from './paint.ts';
import { ticksOf, type TimeWindow } from './time-window.ts';
import { useGestures } from './use-gestures.ts';
import { usePaints } from './use-paints.ts';

interface TimelinePlotProps {
  state: RunState;
  lanes: Lane[];
  height: number;
  view: TimeWindow;
  end: number;
  setView: (view: TimeWindow) => void;
}

const TICK_PIXELS = 80;
const DETAILS_WIDTH = 240;

export function TimelinePlot({ state, lanes, height, view, end, setView }: TimelinePlotProps) {
  const [element, width] = useWidth<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);

  const paints = usePaints();
  const ticks = useMemo(() => ticksOf(view, width / TICK_PIXELS), [view, width]);
  const tracks = lanes.flatMap((lane) => lane.tracks);
  const now = state.time;
  const { chosen, brush, handlers } = useGestures({
    element,
    tracks,
    view,
    end,
    now,
    width,
    setView,
  });

  useEffect(() => {
    if (!paints) return;
    const times = ticks.map((tick) => tick.time);
    paintTimeline(canvas.current!, { state, lanes, view, ticks: times, width, height, paints });
  }, [state, lanes, view, ticks, width, height, paints]);

  const xOf = (time: number) =>
    Math.min(width, Math.max(0, ((time - view.from) / (view.to - view.from)) * width));
  const extent = (from: number, to: number) => ({ left: xOf(from), width: xOf(to) - xOf(from) });
  const track = chosen && tracks.find(({ attempts }) => attempts.includes(chosen));
  return (
    <div
      ref={element}
      role="application"
      aria-label="Tasks over time. Arrow keys move between tasks, plus and minus zoom, and 0 shows all."
      tabIndex={0}
      className="relative min-w-0 cursor-crosshair touch-pan-y rounded-xs select-none"
      {...handlers}
    >
      <canvas ref={canvas} className="w-full" style={{ height }} />
      <div aria-hidden className="relative h-5 text-[11px] leading-5 text-muted tabular-nums">
        {ticks.map(({ time, label }) => {
          const x = xOf(time);
          const shift = x < 24 ? 0 : x > width - 24 ? -100 : -50;
          return (
            <span
              key={time}
              className="absolute whitespace-nowrap"
              style={{ left: x, translate: `${shift}%` }}
            >
              {label}
            </span>
          );
        })}
      </div>
      {now < end && now >= view.from && now <= view.to && (
        <div className="absolute top-0 w-px bg-ink" style={{ left: xOf(now), height }} />
      )}
      {brush && (
        <div
          className="absolute top-0 border-x border-accent bg-accent/15"
          style={{ ...extent(brush.from, brush.to), height }}
        />
      )}
      {chosen && track && (
        <div
          className="absolute min-w-0.5 rounded-xs outline-2 outline-ink"
          style={{
            ...extent(chosen.startedAt, Math.min(now, chosen.endedAt ?? now)),
            top: track.top,
            height: track.height,
          }}
        />
      )}
      <div
        aria-live="polite"
        aria-atomic
        className="pointer-events-none absolute z-20 max-w-full"
        style={{
          width: DETAILS_WIDTH,
          left: Math.max(0, Math.min(width - DETAILS_WIDTH, xOf(chosen?.startedAt ?? 0))),
          top: track ? track.top + track.height + 8 : 0,
        }}
      >
        {chosen && <AttemptDetails attempt={chosen} state={state} />}
      </div>
    </div>
  );
}
