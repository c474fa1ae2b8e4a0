import { JsonCopier } from './json-values.ts';
import { PairBuffer } from './pair-buffer.ts';
import type { Host, Json, Pairs, Row, Settings } from './protocol.ts';
import type { Script } from './script.ts';

/** Fixed, so that what gets combined, and with it the result, does not depend on the machine. */
const BUFFER_BYTES = 24 * 2 ** 20;
const PAIRS_PER_WRITE = 8192;

const combined = new JsonCopier('What combine returns');

export function combineValues(script: Script, key: Json, values: Json[]): Json {
  const { step, subject } = script;
  script.step = 'combine';
  script.subject = key;
  const value = combined.copy(script.exports.combine!(key, values, script.context));
  script.step = step;
  script.subject = subject;
  return value;
}

/** The same text as `JSON.stringify`, which is slow to start for so little. */
const toJson = (value: Json) => (typeof value === 'number' ? `${value}` : JSON.stringify(value));

/** Calls `map`, gathers what it emits by key, and hands that on whenever its buffer is full. */
export class Mapper {
  readonly combines: boolean;
  pairsIn = 0;
  pairsOut = 0;
  private buffer = new PairBuffer();
  private readonly keys = new JsonCopier('A key', { sortsNames: true });
  private readonly values = new JsonCopier('A value');
  private readonly names: string[];
  private readonly blankRow: Row;
  private readonly emit: (key: unknown, value?: unknown) => void;

  constructor(
    private readonly script: Script,
    private readonly host: Host,
    { columns, combine }: Settings,
  ) {
    this.combines = combine && script.exports.combine !== undefined;
    this.names = columns;
    this.blankRow = Object.fromEntries(columns.map((name) => [name, null]));
    const add = (key: unknown, value: unknown) => this.add(key, value);
    // A value that is left out is null; one that is undefined is a mistake, such as a wrong name.
    this.emit = function (key, value) {
      add(key, arguments.length < 2 ? null : value);
    };
  }

  map(length: number, columns: Json[][]): void {
    const { script, names, emit } = this;
    const { map } = script.exports;
    script.step = 'map';
    for (let index = 0; index < length; index++) {
      const row = { ...this.blankRow };
      for (let i = 0; i < names.length; i++) row[names[i]!] = columns[i]![index]!;
      script.subject = row;
      map(row, emit, script.context);
    }
    script.step = undefined;
  }

  flush(): void {
    const { buffer } = this;
    this.buffer = new PairBuffer();
    this.values.bytes = 0;

    let pairs: Pairs = { keys: [], values: [] };
    const write = () => {
      this.pairsOut += pairs.keys.length;
      this.host.writePairs(pairs);
      pairs = { keys: [], values: [] };
    };
    const put = (key: string, value: Json) => {
      pairs.keys.push(key);
      if (pairs.values.push(toJson(value)) === PAIRS_PER_WRITE) write();
    };
    buffer.forEach((key, values) => {
      const text = toJson(key);
      if (this.combines && values.length > 1) put(text, combineValues(this.script, key, values));
      else for (const value of values) put(text, value);
    });
    if (pairs.keys.length > 0) write();
  }

  private add(key: unknown, value: unknown): void {
    const { buffer, values } = this;
    buffer.add(typeof key === 'string' ? key : this.keys.copy(key), values.copy(value));
    this.pairsIn++;
    if (values.bytes + buffer.keyBytes > BUFFER_BYTES) this.flush();
  }
}
