import type { Span } from '../../model/errors.ts';
import { refuse } from '../refusal.ts';

export interface Token extends Span {
  kind: 'word' | 'quoted-name' | 'string' | 'number' | 'parameter' | 'symbol' | 'end';
  /** Without its quotes, escapes or colon. */
  text: string;
  /** What the grammar matches: a word in capitals, a symbol, or '' for other tokens. */
  key: string;
}

const BLANK = /\s+|--[^\r\n]*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[dflsy])?(?![\w\u00c0-\uffff])/iy;
const ASCII_WORD = /\w+(?![\w\u0080-\uffff])/y;
const WORD = /[\p{L}\p{M}\p{N}_]+/uy;
const SYMBOL = /<=>|<>|!=|<=|>=|==|\|\||::|->|=>|<<|>>>?|[-+*/%=<>(),.;[\]!&|^~]/y;
const CODED_CHARACTER = /u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[01][0-7]{2}/y;

/** `\%` and `\_` keep their backslash, for LIKE. Before any other character it is dropped. */
const ESCAPES: Record<string, string> = {
  '0': '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

function matchAt(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0];
}

const wordAt = (source: string, at: number) =>
  matchAt(ASCII_WORD, source, at) ?? matchAt(WORD, source, at);

/** Block comments nest, as they do in Spark. */
function commentEnd(source: string, start: number): number {
  let depth = 0;
  for (let at = start; at < source.length; at++) {
    const step = source.startsWith('/*', at) ? 1 : source.startsWith('*/', at) ? -1 : 0;
    if (step === 0) continue;
    at++;
    depth += step;
    if (depth === 0) return at + 1;
  }
  refuse('This comment is never closed. End it with */.', { start, end: start + 2 });
}

/** Reads up to the closing quote. Within the text, the quote is written twice. */
function readQuoted(source: string, start: number, escapes: boolean): [string, number] {
  const quote = source[start]!;
  let text = '';
  for (let at = start + 1; at < source.length; at++) {
    const character = source[at]!;
    if (character === quote) {
      if (source[++at] !== quote) return [text, at];
      text += quote;
    } else if (character === '\\' && escapes) {
      const code = matchAt(CODED_CHARACTER, source, ++at);
      if (code === undefined) {
        text += ESCAPES[source[at] ?? ''] ?? source[at] ?? '';
        continue;
      }
      const point = /^u/i.test(code) ? parseInt(code.slice(1), 16) : parseInt(code, 8);
      text += String.fromCodePoint(point);
      at += code.length - 1;
    } else {
      text += character;
    }
  }
  const what = quote === '`' ? 'name' : 'text';
  refuse(`This ${what} is never closed. End it with ${quote}.`, { start, end: source.length });
}

function readToken(source: string, start: number): Token {
  const first = source[start]!;
  const raw = /[rR]/.test(first) && /['"]/.test(source[start + 1] ?? '');
  if (raw || /['"`]/.test(first)) {
    const [text, end] = readQuoted(source, raw ? start + 1 : start, !raw && first !== '`');
    return { kind: first === '`' ? 'quoted-name' : 'string', text, key: '', start, end };
  }
  const token = (kind: Token['kind'], text: string, key = '', length = text.length): Token => {
    return { kind, text, key, start, end: start + length };
  };
  const number = matchAt(NUMBER, source, start);
  if (number) return token('number', number);
  const symbol = matchAt(SYMBOL, source, start);
  if (symbol) return token('symbol', symbol, symbol);
  const word = wordAt(source, first === ':' ? start + 1 : start);
  if (word && first === ':') return token('parameter', word, '', word.length + 1);
  if (first === ':') return token('symbol', first, first);
  if (word) return token('word', word, word.toUpperCase());

  const character = String.fromCodePoint(source.codePointAt(start)!);
  const advice = /[‘’“”]/.test(character)
    ? "Write text in straight quotes, like 'this'."
    : "Put text in 'quotes', and an unusual column name in `backticks`.";
  refuse(`${character} has no meaning here. ${advice}`, { start, end: start + character.length });
}

/** The tokens of `source` from `offset` on. The last is always `end`. */
export function tokenize(source: string, offset = 0): Token[] {
  const tokens: Token[] = [];
  for (let at = offset; at < source.length;) {
    const blank = matchAt(BLANK, source, at);
    if (blank) at += blank.length;
    else if (source.startsWith('/*', at)) at = commentEnd(source, at);
    else at = tokens[tokens.push(readToken(source, at)) - 1]!.end;
  }
  // An error at the end underlines the last token, as there is nothing after it to underline.
  const { start, end } = tokens.at(-1) ?? { start: offset, end: source.length };
  return [...tokens, { kind: 'end', text: '', key: '', start, end }];
}
