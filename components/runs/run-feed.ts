import type { RunEvent } from '@/engine/model/events.ts';
import {
  applyEvent,
  createRunState,
  hasEnded,
  type RunState,
} from '@/engine/model/run-state/index.ts';

export interface FeedSnapshot {
  connection: 'connecting' | 'live' | 'lost' | 'ended';
  /** While the run is live, `time` keeps pace with the clock between events. */
  state: RunState;
  events: readonly RunEvent[];
}

/** However fast events come, the page is drawn this often at most. */
const DRAW_MS = 80;
const RETRY_MS = [250, 1000, 2000, 4000];
/** A line can die without a word. One that is silent this long is opened anew, and must then answer. */
const SILENCE_MS = { live: 20_000, opening: 10_000 };

const POLL_MS = 400;

/**
 * Follows one run's events, and resumes after the last one that it has whenever the line drops.
 * A browser has six connections to a server for all its tabs. So only the tab that was last opened or
 * focused holds a stream open, and the others ask for what is new at intervals.
 */
export class RunFeed {
  private readonly state = createRunState();
  private readonly events: RunEvent[] = [];
  private snapshot: FeedSnapshot = {
    connection: 'connecting',
    state: createRunState(),
    events: [],
  };
  private connection: FeedSnapshot['connection'] = 'connecting';
  private listener: (() => void) | undefined;
  private source: EventSource | undefined;
  private drawTimer: number | undefined;
  private retryTimer: number | undefined;
  private silenceTimer: number | undefined;
  private failures = 0;
  private streams = true;
  private otherTabs: BroadcastChannel | undefined;
  /** When the run began by this page's clock. News only ever comes late, so the earliest is best. */
  private origin = Infinity;

  constructor(private readonly url: (after: number, wait: boolean) => string) {}

  readonly getSnapshot = () => this.snapshot;

  readonly subscribe = (listener: () => void) => {
    this.listener = listener;
    window.addEventListener('offline', this.drop);
    window.addEventListener('online', this.connect);
    window.addEventListener('focus', this.takeStream);
    this.otherTabs = new BroadcastChannel('stagelight:stream');
    this.otherTabs.onmessage = () => this.setStreams(false);
    this.otherTabs.postMessage(null);
    this.connect();
    return () => {
      window.removeEventListener('focus', this.takeStream);
      this.otherTabs?.close();
      window.removeEventListener('offline', this.drop);
      window.removeEventListener('online', this.connect);
      this.listener = undefined;
      this.close();
    };
  };

  readonly connect = () => {
    this.close();
    if (this.connection === 'ended') return;
    this.source = new EventSource(this.url(this.events.length, this.streams));
    this.unlessHeard(SILENCE_MS.opening, this.drop);
    this.source.onopen = () => {
      this.unlessHeard(SILENCE_MS.live, this.connect);
      if (!this.streams) this.source!.onerror = this.pollSoon;
      this.failures = 0;
      this.connection = 'live';
      this.drawSoon();
    };
    this.source.onmessage = (message: MessageEvent<string>) => this.receive(message);
    this.source.onerror = this.drop;
  };

  /** Takes word that the run is at least this old. */
  setClock(elapsedMs: number): void {
    this.origin = Math.min(this.origin, performance.now() - elapsedMs);
  }

  private readonly takeStream = () => {
    if (this.connection === 'ended') return;
    this.otherTabs?.postMessage(null);
    this.setStreams(true);
  };

  private setStreams(streams: boolean): void {
    if (streams === this.streams) return;
    this.streams = streams;
    this.connect();
  }

  private readonly pollSoon = () => {
    this.close();
    this.retryTimer = window.setTimeout(this.connect, POLL_MS);
  };

  private readonly drop = () => {
    this.close();
    if (this.connection === 'ended') return;
    this.connection = 'lost';
    this.retryTimer = window.setTimeout(this.connect, RETRY_MS[this.failures++] ?? RETRY_MS.at(-1));
    this.draw();
  };

  private close(): void {
    this.source?.close();
    window.clearTimeout(this.retryTimer);
    window.clearTimeout(this.silenceTimer);
  }

  private unlessHeard(ms: number, act: () => void): void {
    window.clearTimeout(this.silenceTimer);
    this.silenceTimer = window.setTimeout(act, ms);
  }

  private receive({ data, lastEventId }: MessageEvent<string>): void {
    this.unlessHeard(SILENCE_MS.live, this.connect);
    if (Number(lastEventId) <= this.events.length) return;
    const event = JSON.parse(data) as RunEvent;
    this.events.push(event);
    applyEvent(this.state, event);
    this.setClock(event.time);
    if (!hasEnded(this.state.status)) return this.drawSoon();
    this.connection = 'ended';
    this.close();
    this.draw();
  }

  private drawSoon(): void {
    this.drawTimer ??= window.setTimeout(() => this.draw(), DRAW_MS);
  }

  private draw(): void {
    window.clearTimeout(this.drawTimer);
    this.drawTimer = undefined;
    const { connection, state, events } = this;
    const ticking = connection === 'live' && state.status === 'running';
    // With the line down, the clock stands still: nothing is known of the time since.
    const clock = ticking ? performance.now() - this.origin : this.snapshot.state.time;
    const time = connection === 'ended' ? state.time : Math.max(state.time, clock);
    this.snapshot = { connection, state: { ...state, time }, events };
    this.listener?.();
    // A tab that polls is drawn with each answer, and no more often.
    if (ticking && this.streams && this.listener) this.drawSoon();
  }
}
