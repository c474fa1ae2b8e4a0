import { useEffect, useState, type KeyboardEvent, type PointerEvent, type RefObject } from 'react';
import type { Attempt } from '@/engine/model/run-state/index.ts';
import { attemptNear, stepFrom, type Track } from './lanes.ts';
import { windowAt, zoomed, type TimeWindow } from './time-window.ts';

interface Plot {
  element: RefObject<HTMLElement | null>;
  tracks: Track[];
  view: TimeWindow;
  /** The end of the whole timeline, and how far along it the run is drawn. */
  end: number;
  now: number;
  width: number;
  setView: (view: TimeWindow) => void;
}

const DRAG_PIXELS = 5;
const HIT_PIXELS = 3;
const STEP_KEYS = ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown', 'Home', 'End'];
const ZOOM_KEYS: Record<string, number> = { '+': 0.5, '=': 0.5, '-': 2, '0': Infinity };

/** Pointing at a task, stepping between tasks, and zooming: by mouse, touch and keyboard. */
export function useGestures({ element, tracks, view, end, now, width, setView }: Plot) {
  const [chosen, setChosen] = useState<Attempt>();
  const [drag, setDrag] = useState<TimeWindow>();
  const length = view.to - view.from;
  const msPerPixel = length / width;
  const timeAt = (event: { clientX: number }) => {
    const x = event.clientX - element.current!.getBoundingClientRect().left;
    return view.from + Math.min(width, Math.max(0, x)) * msPerPixel;
  };
  const dragged = drag && Math.abs(drag.to - drag.from) > DRAG_PIXELS * msPerPixel;
  const brush = dragged
    ? { from: Math.min(drag.from, drag.to), to: Math.max(drag.from, drag.to) }
    : undefined;

  // React's own wheel listener is passive, and so could not keep the browser from zooming the page.
  useEffect(() => {
    const target = element.current!;
    const onWheel = (event: WheelEvent) => {
      const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (event.ctrlKey || event.metaKey) {
        const factor = 1.01 ** Math.max(-30, Math.min(30, event.deltaY));
        setView(zoomed(view, factor, timeAt(event), end));
      } else if (sideways && length < end) {
        setView(windowAt(view.from + event.deltaX * msPerPixel, length, end));
      } else return;
      event.preventDefault();
    };
    target.addEventListener('wheel', onWheel, { passive: false });
    return () => target.removeEventListener('wheel', onWheel);
  });

  function point(event: PointerEvent) {
    const y = event.clientY - element.current!.getBoundingClientRect().top;
    const track = tracks.find(({ top, height }) => y >= top - 2 && y <= top + height + 2);
    const time = timeAt(event);
    const slack = HIT_PIXELS * msPerPixel;
    setChosen(track && time <= now + slack ? attemptNear(track, time, slack) : undefined);
  }

  function step(key: string) {
    const next = stepFrom(tracks, chosen, key);
    if (!next || next.startedAt > now) return;
    setChosen(next);
    if (next.startedAt > view.to || (next.endedAt ?? now) < view.from) {
      setView(windowAt(next.startedAt - length / 2, length, end));
    }
  }

  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ from: timeAt(event), to: timeAt(event) });
      point(event);
    },
    onPointerMove(event: PointerEvent) {
      if (drag) setDrag({ from: drag.from, to: timeAt(event) });
      else point(event);
    },
    onPointerUp() {
      if (brush) {
        setView(windowAt(brush.from, brush.to - brush.from, end));
        setChosen(undefined);
      }
      setDrag(undefined);
    },
    onPointerCancel: () => setDrag(undefined),
    onPointerLeave(event: PointerEvent) {
      if (event.pointerType === 'mouse') setChosen(undefined);
    },
    onDoubleClick: () => setView({ from: 0, to: end }),
    onBlur: () => setChosen(undefined),
    onKeyDown(event: KeyboardEvent) {
      const factor = ZOOM_KEYS[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (STEP_KEYS.includes(event.key)) step(event.key);
      else if (factor === Infinity) setView({ from: 0, to: end });
      else if (factor)
        setView(zoomed(view, factor, chosen?.startedAt ?? view.from + length / 2, end));
      else if (event.key === 'Escape') setChosen(undefined);
      else return;
      event.preventDefault();
    },
  };
  return { chosen: brush ? undefined : chosen, brush, handlers };
}
