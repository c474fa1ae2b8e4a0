import { useEffect, useMemo, useState } from 'react';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { RunState } from '@/engine/model/run-state/index.ts';
import { createReplay } from './replay.ts';
import type { FeedSnapshot } from './run-feed.ts';

export interface ReplayControls {
  /** Where the replay stands; the run's end while none is under way. */
  time: number;
  end: number;
  playing: boolean;
  /** How long the whole run takes to play. */
  lengthMs: number;
  setLengthMs: (lengthMs: number) => void;
  seek: (time: number) => void;
  toggle: () => void;
}

export const DEFAULT_REPLAY_MS = 6000;
/** Browsers refuse a page that changes its URL at every frame. */
const SETTLE_MS = 300;

/** The state to show, and controls once the run has ended. A paused moment is kept in the URL. */
export function useReplay({ connection, state, events }: FeedSnapshot): {
  shown: RunState;
  replay?: ReplayControls;
} {
  const [linked, setLinked] = useQueryParam('at');
  const [position, setPosition] = useState(Number.parseFloat(linked));
  const [play, setPlay] = useState<{ from: number }>();
  const [lengthMs, setLengthMs] = useState(DEFAULT_REPLAY_MS);
  const ended = connection === 'ended';
  const end = state.time;
  const time = position < end ? Math.max(0, position) : end;
  const stateAt = useMemo(() => (ended ? createReplay(events) : undefined), [ended, events]);
  const shown = useMemo(
    () => (stateAt && time < end ? stateAt(time) : state),
    [stateAt, time, end, state],
  );

  useEffect(() => {
    if (!play) return;
    const began = performance.now();
    let frame = requestAnimationFrame(function advance() {
      const reached = play.from + ((performance.now() - began) * end) / lengthMs;
      setPosition(reached);
      if (reached < end) frame = requestAnimationFrame(advance);
      else setPlay(undefined);
    });
    return () => cancelAnimationFrame(frame);
  }, [play, end, lengthMs]);

  const wanted = time < end && !play ? String(Number(time.toFixed(2))) : '';
  useEffect(() => {
    if (!ended || wanted === linked) return;
    const timer = setTimeout(() => setLinked(wanted), SETTLE_MS);
    return () => clearTimeout(timer);
  });

  if (!ended) return { shown };
  const replay: ReplayControls = {
    time,
    end,
    playing: play !== undefined,
    lengthMs,
    setLengthMs(next) {
      setLengthMs(next);
      if (play) setPlay({ from: time });
    },
    seek(next) {
      setPlay(undefined);
      setPosition(next);
    },
    toggle: () => setPlay(play ? undefined : { from: time < end ? time : 0 }),
  };
  return { shown, replay };
}
