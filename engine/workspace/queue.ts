const MB = 2 ** 20;

/** How many entries of each lane run at once. A lane never waits for another. */
const SLOTS = { small: 2, medium: 1, large: 1, cluster: 4, interactive: 4, alone: 1 };

/** Small or interactive work can still take long, as a cross join does. Past this it gives up its slot... */
const OVERSTAY_MS = 2000;
/** ...up to this many entries of its lane in all, which bounds their threads and memory. */
const MOST_IN_LANE = 8;

/**
 * `alone` runs with no other lane running but `interactive`, which is for what a person is waiting
 * to see, such as a preview or a sorted page.
 */
export type Lane = keyof typeof SLOTS;

export function laneOf(inputBytes: number): Lane {
  return inputBytes <= 16 * MB ? 'small' : inputBytes <= 512 * MB ? 'medium' : 'large';
}

interface Entry {
  lane: Lane;
  id?: string;
  admit(): void;
  overstayed?: boolean;
  timer?: NodeJS.Timeout;
}

/** Decides when work starts: in order of arrival within a lane. */
export class Queue {
  /** How much interactive work has been started, for comparisons to tell if they were disturbed. */
  interactions = 0;
  private waiting: Entry[] = [];
  private readonly running = new Set<Entry>();

  /** Does `work` in its turn. If `signal` aborts before that, rejects with its reason. */
  async run<Result>(
    { lane, id, signal }: { lane: Lane; id?: string; signal?: AbortSignal },
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal?.throwIfAborted();
    let wake!: () => void;
    const turn = new Promise<void>((resolve) => (wake = resolve));
    const entry: Entry = { lane, id, admit: wake };
    signal?.addEventListener('abort', wake);
    this.waiting.push(entry);
    this.advance();
    try {
      await turn;
      signal?.throwIfAborted();
      return await work();
    } finally {
      signal?.removeEventListener('abort', wake);
      clearTimeout(entry.timer);
      if (!this.running.delete(entry)) this.waiting = this.waiting.filter((one) => one !== entry);
      this.advance();
    }
  }

  /** From 1, among the entries that wait for the same slots. */
  position(id: string): number | undefined {
    const at = this.waiting.findIndex((entry) => entry.id === id);
    if (at < 0) return undefined;
    const own = this.waiting[at]!.lane;
    const holdsUp = ({ lane }: Entry) => own === 'alone' || lane === own || lane === 'alone';
    return this.waiting.slice(0, at).filter(holdsUp).length + 1;
  }

  /** The entry that has to run alone before this one, which is waiting, can start. */
  heldBy(id: string): string | undefined {
    const at = this.waiting.findIndex((entry) => entry.id === id);
    if (at < 0) return undefined;
    return [...this.running, ...this.waiting.slice(0, at)].find(({ lane }) => lane === 'alone')?.id;
  }

  private advance(): void {
    const passed: Entry[] = [];
    let behindAlone = false;
    for (const entry of this.waiting) {
      if (this.mayStart(entry.lane, behindAlone)) this.start(entry);
      else {
        passed.push(entry);
        behindAlone ||= entry.lane === 'alone';
      }
    }
    this.waiting = passed;
  }

  private mayStart(lane: Lane, behindAlone: boolean): boolean {
    const running = [...this.running];
    const peers = running.filter((entry) => entry.lane === lane);
    const holding = peers.filter((entry) => !entry.overstayed);
    if (holding.length >= SLOTS[lane] || peers.length >= MOST_IN_LANE) return false;
    if (lane === 'interactive') return true;

    const busy = running.filter((entry) => entry.lane !== 'interactive');
    if (lane === 'alone') return busy.length === 0;
    if (busy.some((entry) => entry.lane === 'alone')) return false;
    // Small work may pass an entry that waits to be alone only while larger work holds it up anyway.
    return !behindAlone || (lane === 'small' && peers.length < busy.length);
  }

  private start(entry: Entry): void {
    this.running.add(entry);
    if (entry.lane === 'interactive') this.interactions++;
    if (entry.lane === 'small' || entry.lane === 'interactive') {
      entry.timer = setTimeout(() => {
        entry.overstayed = true;
        this.advance();
      }, OVERSTAY_MS);
    }
    entry.admit();
  }
}
