/** The stretch of a run that the timeline shows, in milliseconds. */
export interface TimeWindow {
  from: number;
  to: number;
}

const NARROWEST_MS = 0.05;

/** A window of that start and length, moved and cut to lie within a run that ends at `end`. */
export function windowAt(from: number, length: number, end: number): TimeWindow {
  const span = Math.min(end, Math.max(NARROWEST_MS, length));
  const start = Math.min(end - span, Math.max(0, from));
  return { from: start, to: start + span };
}

/** Scales a window's length by `factor`, and keeps the time `anchor` where it is on screen. */
export function zoomed({ from, to }: TimeWindow, factor: number, anchor: number, end: number) {
  const scale = Math.max(factor, NARROWEST_MS / (to - from));
  return windowAt(anchor - (anchor - from) * scale, (to - from) * scale, end);
}

/** At most about `count` round times within a window, with labels that tell them apart. */
export function ticksOf({ from, to }: TimeWindow, count: number) {
  const rough = (to - from) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((multiple) => multiple * power >= rough)! * power;
  const [unit, scale] = to >= 2000 && step >= 10 ? ['s', 1000] : ['ms', 1];
  const digits = Math.max(0, -Math.floor(Math.log10(step / scale) + 1e-9));
  const ticks = [];
  for (let n = Math.ceil(from / step); n * step <= to; n++) {
    ticks.push({
      time: n * step,
      label: n === 0 ? '0' : `${((n * step) / scale).toFixed(digits)} ${unit}`,
    });
  }
  return ticks;
}
