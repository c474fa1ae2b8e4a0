import { countedStages, type Attempt, type RunState } from '@/engine/model/run-state/index.ts';
import { STAGE_STRIP, startedBy, type Lane, type Track } from './lanes.ts';
import type { TimeWindow } from './time-window.ts';
import type { Paints } from './use-paints.ts';

export interface Scene {
  /** Drawn up to its `time`; lanes may hold later attempts, which a replay has not reached. */
  state: RunState;
  lanes: Lane[];
  view: TimeWindow;
  ticks: number[];
  width: number;
  height: number;
  paints: Paints;
}

type Context = CanvasRenderingContext2D;

const PHASE_NAMES = { 'worker-startup': 'Starting workers', staging: 'Staging' };

/** The x of a time, held near the canvas so that deep zoom does not make huge shapes. */
function xOf({ view: { from, to }, width }: Scene, time: number): number {
  return Math.min(width + 8, Math.max(-8, ((time - from) / (to - from)) * width));
}

function colorOf({ paints, state }: Scene, { stage, status, endedAt = Infinity }: Attempt): string {
  if (endedAt <= state.time && status === 'failed') return paints.danger;
  if (endedAt <= state.time && status === 'discarded') return paints['line-strong'];
  return paints.series[stage % paints.series.length]!;
}

function paintStageStrip(context: Context, scene: Scene): void {
  const { state, paints } = scene;
  const spans = [
    ...state.phases.map((phase) => ({
      ...phase,
      name: PHASE_NAMES[phase.phase],
      color: paints['line-strong'],
    })),
    ...countedStages(state).map((stage) => ({
      ...stage,
      color: paints.series[stage.id % paints.series.length]!,
    })),
  ];
  let labelledTo = -Infinity;
  for (const { startedAt, endedAt = state.time, name, color } of spans) {
    if (startedAt === undefined) continue;
    const [left, right] = [Math.max(0, xOf(scene, startedAt)), xOf(scene, endedAt)];
    if (right < 0) continue;
    context.fillStyle = color;
    context.fillRect(left, STAGE_STRIP - 7, Math.max(1, right - left - 1), 3);
    const { width } = context.measureText(name);
    if (left < labelledTo || width > Math.min(right, scene.width) - left - 4) continue;
    context.fillStyle = paints.muted;
    context.fillText(name, left + 1, 9);
    labelledTo = left + width + 6;
  }
}

/** Draws at most one bar per pixel, however many tasks fall in it; a failure is always drawn. */
function paintTrack(context: Context, scene: Scene, track: Track): void {
  const { state, view, paints } = scene;
  const last = startedBy(track, Math.min(view.to, state.time));
  let paintedTo = -Infinity;
  for (let i = Math.max(0, startedBy(track, view.from) - 1); i < last; i++) {
    const attempt = track.attempts[i]!;
    const { startedAt, endedAt = Infinity, status } = attempt;
    const right = xOf(scene, Math.min(endedAt, state.time));
    if (right <= paintedTo && status !== 'failed') continue;
    const left = Math.max(paintedTo, xOf(scene, startedAt));
    const span = right - left;
    const width = span >= 4 ? span - 1 : Math.max(status === 'failed' ? 3 : 1, span);
    context.fillStyle = colorOf(scene, attempt);
    context.globalAlpha = endedAt > state.time ? 0.55 : 1;
    if (span < 4)
      context.fillRect(
        Math.floor(left),
        track.top,
        Math.ceil(left + width) - Math.floor(left),
        track.height,
      );
    else {
      context.beginPath();
      context.roundRect(left, track.top, width, track.height, 2);
      context.fill();
    }
    context.globalAlpha = 1;
    paintedTo = left + width;
    if (span > 14 + 7 * String(attempt.task).length && track.height > 12) {
      context.fillStyle = status === 'discarded' ? paints.ink : paints.surface;
      context.fillText(
        String(attempt.task),
        Math.max(0, left) + 5,
        track.top + track.height / 2 + 0.5,
      );
    }
  }
}

function paintLane(context: Context, scene: Scene, lane: Lane): void {
  const { paints, width, state } = scene;
  context.fillStyle = paints.line;
  context.fillRect(0, lane.top - 1, width, 1);
  const { lost } = lane.executor;
  if (lost && lost.time <= state.time) {
    const left = xOf(scene, lost.time);
    context.fillStyle = paints.sunken;
    context.fillRect(left, lane.top, width - left, lane.height - 1);
    context.fillStyle = paints.danger;
    context.fillText('Lost', Math.max(0, left) + 8, lane.top + lane.height / 2);
  }
  for (const track of lane.tracks) paintTrack(context, scene, track);
}

export function paintTimeline(canvas: HTMLCanvasElement, scene: Scene): void {
  const { width, height, paints } = scene;
  const scale = window.devicePixelRatio;
  canvas.width = Math.round(width * scale);
  canvas.height = Math.round(height * scale);
  const context = canvas.getContext('2d')!;
  context.scale(scale, scale);
  context.font = paints.font;
  context.textBaseline = 'middle';

  context.fillStyle = paints.line;
  for (const tick of scene.ticks)
    context.fillRect(Math.floor(xOf(scene, tick)), STAGE_STRIP, 1, height);
  context.fillRect(0, height - 1, width, 1);
  paintStageStrip(context, scene);
  for (const lane of scene.lanes) paintLane(context, scene, lane);
}
