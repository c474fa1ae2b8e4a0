import { JsonCopier } from './json-values.ts';
import type { Group, Host, Json, Row, Settings } from './protocol.ts';
import type { Script } from './script.ts';

/** Fixed, so that what gets combined, and with it the result, does not depend on the machine. */
const BUFFER_BYTES = 24 * 2 ** 20;
const KEY_BYTES = 160;
const VALUES_PER_WRITE = 8192;

const combined = new JsonCopier('What combine returns');

export function combineValues(script: Script, key: string, values: Json[]): Json {
  const { step, subject } = script;
  script.step = 'combine';
  script.subject = JSON.parse(key);
  const value = combined.copy(
    script.exports.combine!(JSON.parse(key) as Json, values, script.context),
  );
  script.step = step;
  script.subject = subject;
  return value;
}

/** Calls `map`, gathers what it emits by key, and hands that on whenever its buffer is full. */
export class Mapper {
  readonly combines: boolean;
  pairsIn = 0;
  pairsOut = 0;
  /** Text and number keys as they are, which spares most pairs their JSON; the rest by their JSON. */
  private plainKeys = new Map<string | number, Json[]>();
  private otherKeys = new Map<string, Json[]>();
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
    const add = this.add.bind(this);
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
    const { plainKeys, otherKeys } = this;
    this.plainKeys = new Map();
    this.otherKeys = new Map();
    this.values.bytes = 0;

    let groups: Group[] = [];
    let count = 0;
    const write = (all: Json[], key: string) => {
      const values = this.combines && all.length > 1 ? [combineValues(this.script, key, all)] : all;
      this.pairsOut += values.length;
      for (let start = 0; start < values.length; start += VALUES_PER_WRITE) {
        const texts = values.slice(start, start + VALUES_PER_WRITE).map((v) => JSON.stringify(v));
        groups.push([key, texts]);
        count += texts.length;
        if (count < VALUES_PER_WRITE) continue;
        this.host.writeGroups(groups);
        [groups, count] = [[], 0];
      }
    };
    plainKeys.forEach((values, key) => write(values, JSON.stringify(key)));
    otherKeys.forEach(write);
    if (count > 0) this.host.writeGroups(groups);
  }

  private add(given: unknown, value: unknown): void {
    const key = typeof given === 'string' ? given : this.keys.copy(given);
    const isPlain = typeof key === 'string' || typeof key === 'number';
    const groups: Map<string | number, Json[]> = isPlain ? this.plainKeys : this.otherKeys;
    const name = isPlain ? key : JSON.stringify(key);
    const copy = this.values.copy(value);
    const group = groups.get(name);
    if (group === undefined) {
      groups.set(name, [copy]);
      this.values.bytes += KEY_BYTES + String(name).length;
    } else {
      group.push(copy);
    }
    this.pairsIn++;
    if (this.values.bytes > BUFFER_BYTES) this.flush();
  }
}
