// How each text format spells its rows and its text.
import { writeAscii } from './value-bytes.ts';

/** Writes `bytes[start..end]` to `out` at `at`, and gives the next position. */
type TextWriter = (
  out: Uint8Array,
  at: number,
  bytes: Uint8Array,
  start: number,
  end: number,
) => number;

export interface Dialect {
  rowStart: string;
  separator: number;
  rowEnd: string;
  missing: string;
  /** A missing value that is alone in its row, where a blank line would be skipped by readers. */
  missingAlone: string;
  /** Whether dates, NaN and integers past 2^53 are quoted, and arrays are not. */
  isJson: boolean;
  /** The most bytes that one byte of text can become. */
  growth: number;
  writeText: TextWriter;
}

const code = (character: string) => character.charCodeAt(0);

const byteSet = (characters: string) =>
  Uint8Array.from({ length: 256 }, (_, byte) => +characters.includes(String.fromCharCode(byte)));

export const QUOTE = code('"');
const APOSTROPHE = code("'");
const NEEDS_QUOTES = byteSet(',"\r\n');

/** 0xef begins the full-width forms of the four signs, which some spreadsheets take as well. */
const MAY_START_FORMULA = byteSet('=+-@\t\r\n \xef');
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠].)/s;
const SIGNED_NUMBER = /^ *[+-](?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)? *$/i;

const decoder = new TextDecoder();

function isFormula(bytes: Uint8Array, start: number, end: number): boolean {
  const text = decoder.decode(bytes.subarray(start, end));
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text);
}

function csvText(guardsFormulas: boolean): TextWriter {
  return (out, at, bytes, start, end) => {
    let to = at;
    let special = +(start === end);
    for (let from = start; from < end; from++) {
      const byte = bytes[from]!;
      special |= NEEDS_QUOTES[byte]!;
      out[to++] = byte;
    }
    const isGuarded =
      guardsFormulas &&
      start < end &&
      MAY_START_FORMULA[bytes[start]!] === 1 &&
      isFormula(bytes, start, end);
    if (special === 0 && !isGuarded) return to;

    to = at;
    if (special) out[to++] = QUOTE;
    if (isGuarded) out[to++] = APOSTROPHE;
    for (let from = start; from < end; from++) {
      if (bytes[from] === QUOTE) out[to++] = QUOTE;
      out[to++] = bytes[from]!;
    }
    if (special) out[to++] = QUOTE;
    return to;
  };
}

/** Replaces the ASCII characters for which `escape` gives something else. */
function escapedText(escape: (character: string) => string, quote: string): TextWriter {
  const escapes = Array.from({ length: 128 }, (_, byte) => escape(String.fromCharCode(byte)));
  const isEscaped = Uint8Array.from({ length: 256 }, (_, i) => +((escapes[i]?.length ?? 1) > 1));
  return (out, at, bytes, start, end) => {
    let to = writeAscii(out, at, quote);
    for (let from = start; from < end; from++) {
      const byte = bytes[from]!;
      if (isEscaped[byte] === 0) out[to++] = byte;
      else to = writeAscii(out, to, escapes[byte]!);
    }
    return writeAscii(out, to, quote);
  };
}

const jsonEscape = (character: string) => JSON.stringify(character).slice(1, -1);

const CSV: Dialect = {
  rowStart: '',
  separator: code(','),
  rowEnd: '\n',
  missing: '',
  missingAlone: '""',
  isJson: false,
  growth: 2,
  writeText: csvText(true),
};

const JSON_ROWS: Dialect = {
  ...CSV,
  // Every row follows a comma, so that batches can be encoded apart; the first is cut off.
  rowStart: ',\n[',
  rowEnd: ']',
  missing: 'null',
  missingAlone: 'null',
  isJson: true,
  growth: 6,
  writeText: escapedText(jsonEscape, '"'),
};

export const DIALECTS = {
  csv: CSV,
  'raw-csv': { ...CSV, writeText: csvText(false) },
  json: JSON_ROWS,
  'json-lines': { ...JSON_ROWS, rowStart: '[', rowEnd: ']\n' },
  /** Hadoop's: a record is a line, whatever its text holds. */
  tabs: {
    ...CSV,
    separator: code('\t'),
    missingAlone: '',
    writeText: escapedText((c) => ('\t\r\n\\'.includes(c) ? jsonEscape(c) : c), ''),
  },
} satisfies Record<string, Dialect>;

export type DialectName = keyof typeof DIALECTS;
