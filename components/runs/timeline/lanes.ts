import type { Attempt, ExecutorState, RunState } from '@/engine/model/run-state/index.ts';

/** Attempts that do not overlap, in time order. An executor with several cores has several. */
export interface Track {
  top: number;
  height: number;
  attempts: Attempt[];
}

export interface Lane {
  executor: ExecutorState;
  top: number;
  height: number;
  tracks: Track[];
}

/** Room above the lanes for the stages' own bars. */
export const STAGE_STRIP = 26;

/** A cluster's clock ticks in milliseconds, so tasks that follow each other may seem to overlap. */
const OVERLAP_MS = 1;

function packTracks(attempts: readonly Attempt[]): Attempt[][] {
  const tracks: Attempt[][] = [[]];
  for (const attempt of attempts.toSorted((a, b) => a.startedAt - b.startedAt)) {
    const free = tracks.find((track) => {
      const last = track.at(-1);
      return !last || (last.endedAt ?? Infinity) <= attempt.startedAt + OVERLAP_MS;
    });
    if (free) free.push(attempt);
    else tracks.push([attempt]);
  }
  return tracks;
}

export function layOutLanes(state: RunState): { lanes: Lane[]; height: number } {
  const executors = [...state.executors.values()];
  const packed = executors.map((executor) => packTracks(executor.attempts));
  const rows = packed.flat().length;
  const [trackHeight, padding] = rows <= 4 ? [22, 3] : rows <= 8 ? [15, 1] : [11, 1];
  let top = STAGE_STRIP;
  const lanes = executors.map((executor, i): Lane => {
    const tracks = packed[i]!.map((attempts, row) => ({
      top: top + padding + row * trackHeight,
      height: trackHeight - 1,
      attempts,
    }));
    const lane = { executor, top, height: tracks.length * trackHeight + 2 * padding, tracks };
    top += lane.height;
    return lane;
  });
  return { lanes, height: top };
}

/** How many of a track's attempts start at or before `time`. */
export function startedBy({ attempts }: Track, time: number): number {
  let [low, high] = [0, attempts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (attempts[middle]!.startedAt <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The attempt under way at `time`, or else the nearest one that is within `slack` of it. */
export function attemptNear(track: Track, time: number, slack = Infinity): Attempt | undefined {
  const next = startedBy(track, time);
  const [before, after] = [track.attempts[next - 1], track.attempts[next]];
  const behind = before ? Math.max(0, time - (before.endedAt ?? time)) : Infinity;
  const ahead = after ? after.startedAt - time : Infinity;
  if (Math.min(behind, ahead) > slack) return undefined;
  return behind <= ahead ? before : after;
}

/** Where an arrow key, Home or End leads from an attempt; the first of all from none. */
export function stepFrom(tracks: Track[], from: Attempt | undefined, key: string) {
  const filled = tracks.filter((track) => track.attempts.length > 0);
  const row = filled.findIndex((track) => from && track.attempts.includes(from));
  const attempts = filled[row]?.attempts;
  if (!from || !attempts) return filled[0]?.attempts[0];
  if (key === 'Home' || key === 'End') return attempts.at(key === 'Home' ? 0 : -1);
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    return attempts[attempts.indexOf(from) + (key === 'ArrowLeft' ? -1 : 1)] ?? from;
  }
  const beside = filled[row + (key === 'ArrowUp' ? -1 : 1)];
  return beside ? attemptNear(beside, from.startedAt) : from;
}
