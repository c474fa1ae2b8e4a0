import type { Host, Json } from './protocol.ts';

/** A key's values are given as an array while their JSON is no longer than this. */
const ARRAY_CHARACTERS = 2 ** 20;

/** Reads the host's sorted runs key by key. */
export class KeyGroups {
  key: Json = null;
  private runs: Json[] = [];
  private at = 0;
  /** The length of the runs' JSON. */
  private characters = 0;
  /** The JSON of their last key, taken before a script can change it. */
  private lastKey = '';
  /** Whether the run at `at` belongs to `key`. */
  private continues = false;
  /** How many keys there have been, by which a stream knows that its own has passed. */
  private keyCount = 0;

  constructor(private readonly host: Host) {}

  /** Moves to the next key, past any values that were left unread. False at the end. */
  nextKey(): boolean {
    while (this.hasMore()) this.takeRun();
    if (this.at === this.runs.length) return false;
    this.key = this.runs[this.at]!;
    this.keyCount++;
    return (this.continues = true);
  }

  /** Whether the key has values that were not yet taken. */
  hasMore(): boolean {
    if (this.at === this.runs.length) this.read();
    return this.continues;
  }

  /** As many of the key's remaining values as make a modest array. There must be some. */
  take(): Json[] {
    const first = this.takeRun();
    if (!this.hasMore()) return first;
    const runs = [first];
    for (let size = 0; size < ARRAY_CHARACTERS && this.hasMore(); size += this.characters) {
      runs.push(this.takeRun());
    }
    return ([] as Json[]).concat(...runs);
  }

  /**
   * All of the key's values. Too many to hold are streamed to the first loop over them, unless the
   * script treats them as an array before that, which loads them after all.
   */
  values(): Iterable<Json> {
    const first = this.take();
    return this.hasMore() ? this.streamed(first) : first;
  }

  private streamed(first: Json[]): Iterable<Json> {
    let stream: Generator<Json> | undefined = this.stream(first, this.keyCount);
    let loaded: Json[] | undefined;
    return new Proxy<Json[]>([], {
      get(_, property) {
        if (!loaded) {
          const once = stream;
          stream = undefined;
          if (!once) {
            throw new Error('So many values can be read only once. Copy them first: [...values].');
          }
          if (property === Symbol.iterator) return () => once;
          loaded = [...once];
        }
        const member: unknown = Reflect.get(loaded, property);
        return typeof member === 'function' ? (member.bind(loaded) as unknown) : member;
      },
    });
  }

  private *stream(first: Json[], keyCount: number): Generator<Json> {
    yield* first;
    while (keyCount === this.keyCount && this.hasMore()) yield* this.take();
  }

  private takeRun(): Json[] {
    this.continues = false;
    this.at += 2;
    return this.runs[this.at - 1] as Json[];
  }

  private read(): void {
    const text = this.host.readRuns();
    const runs = JSON.parse(text) as Json[];
    [this.runs, this.at, this.characters] = [runs, 0, text.length];
    if (runs.length === 0) return;
    this.continues = JSON.stringify(runs[0]) === this.lastKey;
    this.lastKey = JSON.stringify(runs[runs.length - 2]);
  }
}
