export type Activity = 'readMs' | 'computeMs' | 'shuffleMs';

/** `performance` would take a new thread milliseconds to load. */
const now = () => process.uptime() * 1000;

/** Divides a task's time among activities that call one another. */
export class Stopwatch {
  private readonly totals = { readMs: 0, computeMs: 0, shuffleMs: 0 };
  private current: Activity = 'computeMs';
  private since = now();

  during<T>(activity: Activity, work: () => T): T {
    const outer = this.current;
    this.switchTo(activity);
    try {
      return work();
    } finally {
      this.switchTo(outer);
    }
  }

  read(): Record<Activity, number> {
    this.switchTo(this.current);
    const round = (ms: number) => Math.round(ms * 1000) / 1000;
    const { readMs, computeMs, shuffleMs } = this.totals;
    return { readMs: round(readMs), computeMs: round(computeMs), shuffleMs: round(shuffleMs) };
  }

  private switchTo(activity: Activity): void {
    const time = now();
    this.totals[this.current] += time - this.since;
    this.current = activity;
    this.since = time;
  }
}
