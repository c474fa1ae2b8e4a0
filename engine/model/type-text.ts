// Reads a type as Spark SQL spells it: in a cast, in the schema of from_json, and in a stored field.
import { StagelightError, type Span } from './errors.ts';
import type { PlainType, SqlField, SqlType } from './sql-type.ts';

/** Spark's own name for each comes first. */
export const PLAIN_TYPES: Record<PlainType, readonly [string, ...string[]]> = {
  text: ['string', 'text', 'varchar', 'char', 'character'],
  int8: ['tinyint', 'byte'],
  int16: ['smallint', 'short'],
  int32: ['int', 'integer'],
  integer: ['bigint', 'long'],
  float32: ['float', 'real'],
  number: ['double', 'number'],
  boolean: ['boolean'],
  binary: ['binary'],
  date: ['date'],
  time: ['time'],
  timestamp: ['timestamp', 'timestamp_ltz'],
  timestamp_ntz: ['timestamp_ntz'],
  'calendar-interval': ['interval'],
  void: ['void'],
};

export const INTERVAL_UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
export type IntervalUnit = (typeof INTERVAL_UNITS)[number];

export const MOST_DIGITS = 38;
const MOST_DEPTH = 100;
const DECIMALS = ['decimal', 'dec', 'numeric'];

export const typeSpellings = () => [...Object.values(PLAIN_TYPES).flat(), ...DECIMALS];

/** Whether an interval can run from the one unit to the other. */
export function isUnitRange(from: IntervalUnit, to: IntervalUnit): boolean {
  const [first, last] = [INTERVAL_UNITS.indexOf(from), INTERVAL_UNITS.indexOf(to)];
  return first <= last && (last < 2 || first >= 2);
}

const NAME = /[\p{L}\p{M}\p{N}_]+|`(?:[^`]|``)*`/uy;
const UNIT = /(?:year|month|day|hour|minute|second)\b/iy;
const FIELD_NOTES = /not\s+null\b|comment\s*(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")/iy;

export class TypeReader {
  /** `advise` may add to the refusal of a word that names no type. */
  constructor(
    private readonly text: string,
    /** Just past what has been read. */
    public at = 0,
    private readonly advise: (word: string) => string = () => '',
  ) {}

  type(depth = 0): SqlType {
    if (depth > MOST_DEPTH) this.refuse(`A type nests at most ${MOST_DEPTH} levels deep.`);
    const written = this.expect(NAME, 'a type');
    const span = { start: this.at - written.length, end: this.at };
    const word = written.toLowerCase();
    if (word === 'array' || word === 'map' || word === 'struct')
      return this.nested(word, depth + 1);
    if (DECIMALS.includes(word)) return this.decimal(span);
    if (word === 'interval') return this.interval(span);
    const type = (Object.keys(PLAIN_TYPES) as PlainType[]).find((key) =>
      PLAIN_TYPES[key].includes(word),
    );
    if (/^(variant|geometry|geography)$/.test(word))
      this.refuse(`The type ${word.toUpperCase()} is not supported.`, span);
    if (!type) this.refuse(`There is no type ${written}. ${this.advise(written)}`.trim(), span);
    const [size] = this.sizes();
    if (type === 'time' && (size ?? 6) !== 6)
      this.refuse(`TIME(${size}) is not supported. Use TIME, which keeps microseconds.`, span);
    if (word === 'timestamp' && this.take(/without\s+time\s+zone\b/iy)) return 'timestamp_ntz';
    return type;
  }

  /** `a INT, b: STRING`. */
  fields(depth = 0): SqlField[] {
    const fields: SqlField[] = [];
    do {
      const name = this.expect(NAME, 'the name of a field');
      this.take(/:/y);
      const type = this.type(depth);
      while (this.take(FIELD_NOTES));
      fields.push({
        name: name.startsWith('`') ? name.slice(1, -1).replaceAll('``', '`') : name,
        type,
      });
    } while (this.take(/,/y));
    return fields;
  }

  end(): void {
    this.expect(/$/y, 'nothing more');
  }

  private nested(kind: 'array' | 'map' | 'struct', depth: number): SqlType {
    this.expect(/</y, '<');
    let type: SqlType;
    if (kind === 'array') type = { kind, item: this.type(depth) };
    else if (kind === 'struct') {
      if (this.take(/>/y)) return { kind, fields: [] };
      type = { kind, fields: this.fields(depth) };
    } else {
      const key = this.type(depth);
      this.expect(/,/y, 'a comma');
      type = { kind, key, value: this.type(depth) };
    }
    this.expect(/>/y, '>');
    return type;
  }

  private decimal({ start }: Span): SqlType {
    const [precision = 10, scale = 0] = this.sizes();
    if (precision < 1 || precision > MOST_DIGITS || scale > precision) {
      const message = `A DECIMAL has 1 to ${MOST_DIGITS} digits, and no more places than digits.`;
      this.refuse(message, { start, end: this.at });
    }
    return { kind: 'decimal', precision, scale };
  }

  private interval({ start }: Span): SqlType {
    const from = this.take(UNIT)?.toLowerCase() as IntervalUnit | undefined;
    if (!from) return 'calendar-interval';
    const to = this.take(/to\b/iy)
      ? (this.expect(UNIT, 'a unit').toLowerCase() as IntervalUnit)
      : from;
    if (!isUnitRange(from, to))
      this.refuse(`No interval runs from ${from} to ${to}.`, { start, end: this.at });
    return { kind: 'interval', from, to };
  }

  private sizes(): number[] {
    if (!this.take(/\(/y)) return [];
    const sizes: number[] = [];
    do sizes.push(Number(this.expect(/\d+/y, 'a whole number')));
    while (this.take(/,/y));
    this.expect(/\)/y, ')');
    return sizes;
  }

  private next(): number {
    let at = this.at;
    while (at < this.text.length && this.text.charCodeAt(at) <= 32) at++;
    return at;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.next();
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.at = pattern.lastIndex;
    return found;
  }

  private expect(pattern: RegExp, what: string): string {
    const found = this.take(pattern);
    if (found !== undefined) return found;
    const next = this.text[this.next()];
    this.refuse(
      `Expected ${what}, but ${next === undefined ? 'the text ends here' : `found ${next}`}.`,
    );
  }

  private refuse(message: string, span?: Span): never {
    const start = Math.max(0, Math.min(this.next(), this.text.length - 1));
    throw new StagelightError('invalid-job', message, span ?? { start, end: start + 1 });
  }
}

export function typeOfText(text: string): SqlType {
  const reader = new TypeReader(text);
  const type = reader.type();
  reader.end();
  return type;
}

/** A type, or the fields of a struct with nothing around them. */
export function schemaOfText(text: string): SqlType {
  if (/^\s*(array|map|struct)\s*</i.test(text) || /^\s*\w+\s*$/.test(text)) return typeOfText(text);
  const reader = new TypeReader(text);
  const fields = reader.fields();
  reader.end();
  return { kind: 'struct', fields };
}
