import type { Host, Json, Run } from './protocol.ts';

/** A key's values are given as an array while their JSON is no longer than this. */
const ARRAY_CHARACTERS = 2 ** 20;

/** Reads the host's sorted runs key by key. */
export class KeyGroups {
  private runs: Run[] = [];
  private next = 0;

  constructor(private readonly host: Host) {}

  /** The JSON of the key whose values come next. */
  peekKey(): string | undefined {
    if (this.next === this.runs.length) [this.runs, this.next] = [this.host.readRuns(), 0];
    return this.runs[this.next]?.[0];
  }

  /** As many of the key's remaining values as make a modest array. */
  take(key: string): Json[] {
    const runs: Json[][] = [];
    for (let size = 0; size < ARRAY_CHARACTERS && this.peekKey() === key;) {
      const text = this.runs[this.next++]![1];
      runs.push(JSON.parse(text) as Json[]);
      size += text.length;
    }
    return runs.length === 1 ? runs[0]! : ([] as Json[]).concat(...runs);
  }

  skip(key: string): void {
    while (this.peekKey() === key) this.next++;
  }

  /**
   * All of the key's values. Too many to hold are streamed to the first loop over them, unless the
   * script treats them as an array before that, which loads them after all.
   */
  valuesOf(key: string): Iterable<Json> {
    const first = this.take(key);
    if (this.peekKey() !== key) return first;
    let stream: Generator<Json> | undefined = this.stream(first, key);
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

  private *stream(first: Json[], key: string): Generator<Json> {
    for (let values = first; values.length > 0; values = this.take(key)) yield* values;
  }
}
