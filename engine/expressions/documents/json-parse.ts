// JSON as Spark's parser reads it. `JSON.parse` would not do: it rounds numbers, drops repeated keys,
// reorders those that are numbers, and takes no single quotes.
import { doubleToString } from '../java/number-text.ts';

export class JsonNumber {
  constructor(
    readonly text: string,
    readonly isWhole: boolean,
  ) {}
}

export class JsonObject {
  readonly keys: string[] = [];
  readonly values: Json[] = [];
}

export type Json = null | boolean | string | JsonNumber | JsonObject | Json[];

/** What is taken beyond the standard. */
export interface Leniency {
  singleQuotes?: boolean;
  controlCharacters?: boolean;
  nonNumbers?: boolean;
  leadingZeros?: boolean;
  bareKeys?: boolean;
  comments?: boolean;
  anyEscape?: boolean;
}

/**
 * What to keep of a value: all of it, nothing, or of each object just these members. The rest is only
 * checked, which takes about half of the time.
 */
export type Wanted = boolean | ReadonlyMap<string, Wanted>;

const MOST_DEPTH = 1000;
const PAST_WHOLE = /(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const NON_NUMBER = /NaN|[+-]?Infinity|[+-]INF/y;
const WORD = /(?:true|false|null)(?![\p{L}\p{N}_$])/uy;
const BARE_KEY = /[\p{L}\p{N}_$@#*+-]+/uy;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const ESCAPES: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '"': '"',
  '/': '/',
  '\\': '\\',
};

const isDigit = (code: number) => code >= 0x30 && code <= 0x39;

/** Each method gives undefined at a fault, since throwing for each bad row would be slow. */
class Parser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly allows: Leniency,
  ) {}

  value(depth: number, wanted: Wanted): Json | undefined {
    const next = this.peek();
    if (next === '"' || (next === "'" && this.allows.singleQuotes)) return this.string();
    if (next === '{' || next === '[') {
      this.at++;
      if (depth >= MOST_DEPTH) return undefined;
      return next === '{' ? this.object(depth + 1, wanted) : this.array(depth + 1, wanted);
    }
    const number = this.number();
    if (number) return depth === 0 && /\S/.test(this.text.charAt(this.at)) ? undefined : number;
    const word = this.take(WORD)?.[0];
    if (word) return word === 'null' ? null : word === 'true';
    const special = this.allows.nonNumbers && this.take(NON_NUMBER)?.[0];
    return special ? new JsonNumber(special.replace('INF', 'Infinity'), false) : undefined;
  }

  private number(): JsonNumber | undefined {
    const { text, at: start } = this;
    const first = start + +(text[start] === '-');
    let end = first;
    while (isDigit(text.charCodeAt(end))) end++;
    if (end === first || (end > first + 1 && text[first] === '0' && !this.allows.leadingZeros))
      return undefined;
    this.at = end;
    const next = text[end];
    if (next === '.' || next === 'e' || next === 'E') this.take(PAST_WHOLE);
    return new JsonNumber(text.slice(start, this.at), this.at === end);
  }

  private object(depth: number, wanted: Wanted): JsonObject | null | undefined {
    const object = wanted ? new JsonObject() : null;
    if (this.accept('}')) return object;
    do {
      const next = this.peek();
      const isQuoted = next === '"' || (next === "'" && this.allows.singleQuotes);
      const key = isQuoted
        ? this.string()
        : this.allows.bareKeys
          ? this.take(BARE_KEY)?.[0]
          : undefined;
      if (key === undefined || !this.accept(':')) return undefined;
      const inner = typeof wanted === 'boolean' ? wanted : (wanted.get(key) ?? false);
      const value = this.value(depth, inner);
      if (value === undefined) return undefined;
      if (!inner) continue;
      object!.keys.push(key);
      object!.values.push(value);
    } while (this.accept(','));
    return this.accept('}') ? object : undefined;
  }

  private array(depth: number, wanted: Wanted): Json[] | null | undefined {
    const items: Json[] | null = wanted ? [] : null;
    if (this.accept(']')) return items;
    do {
      const item = this.value(depth, wanted);
      if (item === undefined) return undefined;
      items?.push(item);
    } while (this.accept(','));
    return this.accept(']') ? items : undefined;
  }

  private string(): string | undefined {
    const { text } = this;
    const quote = text.charCodeAt(this.at);
    let result = '';
    for (let start = this.at + 1, at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.at = at + 1;
        return result + text.slice(start, at);
      }
      if (code < 0x20 && !this.allows.controlCharacters) return undefined;
      if (code !== 0x5c) continue;
      const escaped = this.escape(at + 1);
      if (escaped === undefined) return undefined;
      result += text.slice(start, at) + escaped;
      at += text[at + 1] === 'u' ? 5 : 1;
      start = at + 1;
    }
    return undefined;
  }

  private escape(at: number): string | undefined {
    const letter = this.text.charAt(at);
    if (letter !== 'u') {
      const isPlain = this.allows.anyEscape || (letter === "'" && this.allows.singleQuotes);
      return ESCAPES[letter] ?? (isPlain ? letter : undefined);
    }
    const digits = this.text.slice(at + 1, at + 5);
    return /^[\da-f]{4}$/i.test(digits) ? String.fromCharCode(parseInt(digits, 16)) : undefined;
  }

  /** The next character that means something, or empty text at the end. */
  private peek(): string {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === 0x2f && this.allows.comments && this.take(COMMENT)) this.at--;
      else if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09)
        return text[this.at]!;
    }
    return '';
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

/** The first value in the text, whatever follows it; undefined if there is none. */
export function parseJson(text: string, allows: Leniency, wanted: Wanted = true): Json | undefined {
  return new Parser(text, allows).value(0, wanted);
}

export const isBlank = (text: string) => /^[ \t\r\n]*$/.test(text);

const NEEDS_ESCAPE = /["\\\p{Cc}\p{Cs}]/u;

/** The digits of an escape are capitals. */
export function jsonString(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(/\\(?:\\|u00[01][a-f])/g, (found) =>
    found.replace(/[a-f]$/, (digit) => digit.toUpperCase()),
  );
}

/** A double as JSON, in which NaN and the infinities are strings. */
export function jsonDouble(value: number): string {
  return Number.isFinite(value) ? doubleToString(value) : `"${value}"`;
}

/** Without spaces, and with each number that is not whole as the nearest double. */
export function jsonText(json: Json): string {
  if (typeof json === 'string') return jsonString(json);
  if (json instanceof JsonNumber)
    return json.isWhole ? String(BigInt(json.text)) : jsonDouble(Number(json.text));
  if (Array.isArray(json)) return `[${json.map(jsonText).join()}]`;
  if (!(json instanceof JsonObject)) return String(json);
  return `{${json.keys.map((key, i) => `${jsonString(key)}:${jsonText(json.values[i]!)}`).join()}}`;
}
