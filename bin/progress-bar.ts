import type { RunEvent } from '../engine/model/events.ts';
import { formatDuration, formatPercent } from '../engine/model/figures.ts';
import {
  applyEvent,
  countedStages,
  createRunState,
  finishedTasks,
  runProgress,
} from '../engine/model/run-state/index.ts';

const BAR_CELLS = 24;
const REDRAW_MS = 50;
const CLEAR_LINE = '\r\x1b[2K';

interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** Follows a run on one line of a terminal, and clears the line at its end. Elsewhere it is silent. */
export function progressBar(terminal: Terminal = process.stderr): (event: RunEvent) => void {
  if (!terminal.isTTY) return () => {};
  const state = createRunState();
  let drawnAt = -Infinity;
  return (event) => {
    applyEvent(state, event);
    if (event.type === 'run-finished') return void terminal.write(CLEAR_LINE);
    const stages = countedStages(state);
    const stage = stages.findLast(({ status }) => status === 'running');
    if (!stage || state.time - drawnAt < REDRAW_MS) return;
    drawnAt = state.time;

    const progress = runProgress(state);
    const bar = '█'.repeat(Math.floor(progress * BAR_CELLS)).padEnd(BAR_CELLS, '░');
    const line = [
      `${bar} ${formatPercent(progress).padStart(4)}`,
      formatDuration(state.time),
      `stage ${stages.indexOf(stage) + 1} of ${stages.length}`,
      `${finishedTasks(stage)}/${stage.tasks ?? '?'} tasks`,
      stage.name,
    ].join('  ');
    terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
  };
}
