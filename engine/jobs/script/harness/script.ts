import type { Json, Report, Row, ScriptModule } from './protocol.ts';

export const LOG_LINES = 100;
export const LOG_LINE_LENGTH = 1000;

// Within what Hadoop allows a job, beside its own counters.
export const COUNTERS = 50;
export const COUNTER_NAME_LENGTH = 64;

const SHOWN_LENGTH = 500;

/** The last argument of each of a script's functions. */
interface Context {
  params: Record<string, unknown>;
  count(name: string, amount?: number): void;
  log(...parts: unknown[]): void;
}

interface Exports {
  map: (row: Row, emit: (key: unknown, value?: unknown) => void, context: Context) => void;
  combine?: (key: Json, values: Json[], context: Context) => unknown;
  reduce?: (
    key: Json,
    values: Iterable<Json>,
    emit: (row: unknown) => void,
    context: Context,
  ) => void;
}

function show(value: unknown): string {
  try {
    if (value instanceof Error) return value.toString();
    return typeof value === 'object' ? JSON.stringify(value) : `${value as string}`;
  } catch {
    return '(a value that cannot be shown)';
  }
}

const cut = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

function noImports(): never {
  throw new Error('A script is one file, and cannot import anything.');
}

/** One task's instance of a script, with its counters and its log. */
export class Script {
  readonly exports: Exports;
  readonly context: Context;
  /** The function that is running, and the row or key that it was given. */
  step: keyof Exports | undefined;
  subject: unknown;
  private readonly counters = new Map<string, { total: number }>();
  private readonly lines: string[] = [];
  private lastLogged: unknown[] | undefined;

  constructor(module: ScriptModule, params: Record<string, unknown>) {
    const log = (...parts: unknown[]) => this.log(parts);
    this.context = { params, log, count: (name, amount = 1) => this.count(name, amount) };
    const exports: Record<string, unknown> = {};
    module(exports, { log, info: log, warn: log, error: log, debug: log }, noImports);
    for (const name of ['map', 'combine', 'reduce']) {
      if (name !== 'map' && exports[name] === undefined) continue;
      if (Object.prototype.toString.call(exports[name]) !== '[object Function]') {
        throw new TypeError(`${name} must be a plain function: not async, and not a generator.`);
      }
    }
    this.exports = exports as unknown as Exports;
  }

  report(): Report {
    const counters: Report['counters'] = Array.from(this.counters, ([name, { total }]) => [
      name,
      total,
    ]);
    return { counters, log: this.lines };
  }

  whereabouts(): string {
    const noun = this.step === 'map' ? 'row' : 'key';
    const subject =
      typeof this.subject === 'string' ? JSON.stringify(this.subject) : show(this.subject);
    const place = this.step ? [`In ${this.step}, on the ${noun} ${subject}`] : [];
    const logged = this.lastLogged ? [`Last logged: ${this.lastLogged.map(show).join(' ')}`] : [];
    return [...place, ...logged].map((line) => cut(line, SHOWN_LENGTH)).join('\n');
  }

  private log(parts: unknown[]): void {
    this.lastLogged = parts;
    if (this.lines.length < LOG_LINES - 1) {
      this.lines.push(cut(parts.map(show).join(' '), LOG_LINE_LENGTH));
    } else {
      this.lines[LOG_LINES - 1] = '(further lines of this task are left out)';
    }
  }

  private count(name: string, amount: number): void {
    if (!Number.isSafeInteger(amount)) throw new TypeError('A counter counts in whole numbers.');
    let counter = this.counters.get(name);
    if (!counter) {
      if (typeof name !== 'string' || name === '' || name.length > COUNTER_NAME_LENGTH) {
        throw new TypeError(`A counter's name is text of 1 to ${COUNTER_NAME_LENGTH} characters.`);
      }
      if (this.counters.size === COUNTERS) {
        throw new RangeError(
          `A script has at most ${COUNTERS} counters. Emit such figures as keys.`,
        );
      }
      this.counters.set(name, (counter = { total: 0 }));
    }
    counter.total += amount;
  }
}
