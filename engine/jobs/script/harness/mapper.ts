import { blankArray } from './blank-array.ts';
import { JsonCopier } from './json-values.ts';
import type { PairBuffer } from './pair-buffer.ts';
import type { Host, Json, Pairs, Settings } from './protocol.ts';
import type { Representation, RowMaker } from './representation.ts';
import type { Script } from './script.ts';

/** Fixed, so that what gets combined, and with it the result, does not depend on the machine. */
const BUFFER_BYTES = 48 * 2 ** 20;
/** In the sandbox a write is copied as JSON, then as UTF-8, and both count towards its memory. */
const MOST_WRITTEN = { pairs: 4096, bytes: 2 ** 21 };

const keyCopier = new JsonCopier('A key', { sortsNames: true });
const combined = new JsonCopier('What combine returns');

const noPairs = (): Pairs => ({ keys: blankArray(0), counts: [], values: blankArray(0) });

export function combineValues(script: Script, key: Json, values: Json[]): Json {
  const { step, subject } = script;
  script.step = 'combine';
  script.subject = key;
  // The script may change the key that it is given, which has yet to be written.
  const given = typeof key === 'object' ? keyCopier.copy(key) : key;
  const value = combined.copy(script.exports.combine!(given, values, script.context));
  script.step = step;
  script.subject = subject;
  return value;
}

/** Calls `map`, gathers what it emits by key, and hands that on whenever its buffer is full. */
export class Mapper {
  readonly combines: boolean;
  pairsIn = 0;
  pairsOut = 0;
  private buffer: PairBuffer | undefined;
  private pairsBuffered = 0;
  private pairsPerWrite = MOST_WRITTEN.pairs;
  private unwritten = noPairs();
  private readonly makeRow: RowMaker;
  private readonly emit: (key: unknown, value?: unknown) => void;

  constructor(
    private readonly script: Script,
    private readonly host: Host,
    { columns, combine }: Settings,
    private readonly representation: Representation,
  ) {
    this.combines = combine && script.exports.combine !== undefined;
    this.makeRow = representation.rowMaker(columns);
    const add = (key: unknown, value: unknown) => this.add(key, value);
    // A value that is left out is null; one that is undefined is a mistake, such as a wrong name.
    this.emit = function (key, value) {
      add(key, arguments.length < 2 ? null : value);
    };
  }

  map(length: number, columns: Json[][]): void {
    const { script, makeRow, emit } = this;
    const { map } = script.exports;
    script.step = 'map';
    for (let index = 0; index < length; index++) {
      const row = makeRow(columns, index);
      script.subject = row;
      map(row, emit, script.context);
    }
    script.step = undefined;
  }

  flush(): void {
    const { buffer } = this;
    if (!buffer) return;
    const fitting = Math.ceil((this.pairsBuffered * MOST_WRITTEN.bytes) / (buffer.bytes + 1));
    this.pairsPerWrite = Math.max(1, Math.min(MOST_WRITTEN.pairs, fitting));
    this.buffer = undefined;
    this.pairsBuffered = 0;
    buffer.drain(this);
    if (this.unwritten.keys.length > 0) this.write();
  }

  /** Takes one key from a buffer that is being drained. */
  handOn(key: Json, values: Json[]): void {
    if (this.combines && values.length > 1) values = [combineValues(this.script, key, values)];
    for (let at = 0; at < values.length;) {
      const { unwritten } = this;
      const count = Math.min(values.length - at, this.pairsPerWrite - unwritten.values.length);
      unwritten.keys.push(key);
      unwritten.counts.push(count);
      for (const end = at + count; at < end; at++) unwritten.values.push(values[at]!);
      if (unwritten.values.length === this.pairsPerWrite) this.write();
    }
  }

  private write(): void {
    this.pairsOut += this.unwritten.values.length;
    this.host.writePairs(this.unwritten);
    this.unwritten = noPairs();
  }

  private add(key: unknown, value: unknown): void {
    const buffer = (this.buffer ??= this.representation.pairBuffer(BUFFER_BYTES));
    const isFull = buffer.add(typeof key === 'string' ? key : keyCopier.copy(key), value);
    this.pairsIn++;
    this.pairsBuffered++;
    if (isFull) this.flush();
  }
}
