// Translates a Java regular expression, which is what Spark takes, into a JavaScript one.
import { fail, quote } from '../failure.ts';
import { ANY, character, escapedSet, LINE_END, namedSet, otherCases } from './character-sets.ts';

export interface Translation {
  /** For the flag `v`. */
  source: string;
  /** The JavaScript number of each of Java's groups, from group 0. */
  groups: number[];
  /** Set if the pattern is one character out of a set, or with `+` a run of them. */
  simple?: { set: string; repeats: boolean };
}

const CONTROLS: Record<string, number> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
/** Not "no character follows", which V8 also finds true between the halves of a character. */
export const END = '$';
export const BEFORE_LAST_LINE_END = String.raw`(?=(?:\r\n|${LINE_END})?${END})(?!(?<=\r)\n)`;
const WORD = String.raw`[\p{L}\p{Nd}_]`;
const BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
const ANCHORS: Record<string, string> = {
  A: '^',
  z: END,
  Z: BEFORE_LAST_LINE_END,
  b: BOUNDARY,
  B: `(?=${ANY}|$)(?!${BOUNDARY})`,
  R: String.raw`(?:\r\n|[\n-\r\x85\u2028\u2029])`,
};

/** `\Q…\E` as single escaped characters. */
function unquoted(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted: string | undefined) =>
    quoted === undefined
      ? whole
      : [...quoted].map((text) => `\\x{${text.codePointAt(0)!.toString(16)}}`).join(''),
  );
}

class Translator {
  private rest: string;
  private flags = '';
  private groupCount = 0;
  private atomicCount = 0;
  /** The sets among the atoms so far, each of which matches one character. */
  private readonly sets: string[] = [];

  constructor(private readonly pattern: string) {
    this.rest = unquoted(pattern);
  }

  translate(): Translation {
    const source = this.alternatives();
    if (this.rest) this.invalid('a bracket is closed but was never opened');
    // Every literal bracket is escaped, so these are the capturing groups.
    const openings = source.match(/\((?:\?<[a-zA-Z$]|(?!\?))/g) ?? [];
    const groups = [0, ...openings.flatMap((opening, i) => (opening.endsWith('$') ? [] : [i + 1]))];
    const set = this.sets[0];
    const isSimple = set !== undefined && (source === set || source === `${set}+`);
    return {
      source: source.replace(/<back (\d+)>/g, (_, group: string) => `(?:\\${groups[+group]})`),
      groups,
      simple: isSimple ? { set, repeats: source !== set } : undefined,
    };
  }

  invalid(reason: string): never {
    fail(`The regular expression ${quote(this.pattern)} is not valid: ${reason}.`);
  }

  private take(token: RegExp): RegExpExecArray | null {
    const match = token.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private skipComments(): void {
    if (this.has('x')) this.take(/^(?:\s|#.*)*/);
  }

  private alternatives(): string {
    let source = '';
    for (this.skipComments(); this.rest && this.rest[0] !== ')'; this.skipComments()) {
      source += this.take(/^\|/) ? '|' : this.quantified(this.atom());
    }
    return source;
  }

  private quantified(atom: string): string {
    this.skipComments();
    const [, count, manner] = this.take(/^([*+?]|\{\d+(?:,\d*)?\})([?+]?)/) ?? [];
    if (count === undefined) return atom;
    const repeated = `${this.sets.includes(atom) ? atom : `(?:${atom})`}${count}`;
    return manner === '+' ? this.atomic(repeated) : repeated + manner;
  }

  /** A look-ahead is never backtracked into, so what it captured can be taken as a whole. */
  private atomic(source: string): string {
    const name = `$${++this.atomicCount}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private atom(): string {
    if (this.take(/^\(/)) return this.group();
    if (this.take(/^\^/)) {
      return this.has('m') ? String.raw`(?<=^|${LINE_END})(?!(?<=\r)\n)(?=${ANY})` : '^';
    }
    if (this.take(/^\$/)) {
      return this.has('m') ? String.raw`(?=${LINE_END}|$)(?!(?<=\r)\n)` : BEFORE_LAST_LINE_END;
    }
    const [, anchor] = this.take(/^\\([AzZbBR])/) ?? [];
    if (anchor) return ANCHORS[anchor]!;
    const reference = this.take(/^\\k<\w+>/)?.[0] ?? this.backReference();
    if (reference) return reference;
    if (/^[*+?{]/.test(this.rest)) {
      this.invalid(`${this.rest[0]} repeats nothing; write [${this.rest[0]}] for the character`);
    }
    const bare = this.take(/^\./) ? (this.has('s') ? ANY : `[^${LINE_END}]`) : this.member(false);
    // In a repeated group, Node 20 forgets the negation of a set that is not inside another.
    const set = bare.startsWith('[^') ? `[${bare}]` : bare;
    this.sets.push(set);
    return set;
  }

  private backReference(): string | undefined {
    const isLong = Number(/^\\([1-9]\d)/.exec(this.rest)?.[1]) <= this.groupCount;
    const [, group] = this.take(isLong ? /^\\(\d\d)/ : /^\\([1-9])/) ?? [];
    return group && (+group <= this.groupCount ? `<back ${group}>` : '(?!)');
  }

  private group(): string {
    const outerFlags = this.flags;
    const [, on, off = '', scope] = this.take(/^\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/) ?? [];
    if (scope) this.flags = [...this.flags, ...on!].filter((flag) => !off.includes(flag)).join('');
    if (scope === ')') return '';
    const kind = scope ? '?:' : (this.take(/^\?(?:<?[=!]|>|<[a-zA-Z][a-zA-Z0-9]*>)/)?.[0] ?? '');
    if (/^(\?<\w.*)?$/.test(kind)) this.groupCount++;
    const inner = this.alternatives();
    if (!this.take(/^\)/)) this.invalid('a bracket is never closed; write [(] for the character');
    this.flags = outerFlags;
    return kind === '?>' ? this.atomic(inner) : `(${kind}${inner})`;
  }

  private bracketed(): string {
    const negation = this.take(/^\^/) ? '^' : '';
    const operands = [''];
    do {
      this.skipComments();
      if (!this.rest) this.invalid('a [ is never closed');
      if (this.take(/^&&/)) operands.push('');
      else operands[operands.length - 1] += this.member(true);
    } while (!this.take(/^\]/));
    const sets = operands.filter(Boolean);
    const set = sets.length === 1 ? sets[0] : sets.map((operand) => `[${operand}]`).join('&&');
    return `[${negation}${set}]`;
  }

  /** A character, a set, or within brackets a range. */
  private member(inBrackets: boolean): string {
    if (this.take(/^\[/)) return this.bracketed();
    const [, letter, longName, shortName] = this.take(/^\\([pP])(?:\{(.*?)\}|(\w))/) ?? [];
    if (letter) {
      const name = longName ?? shortName!;
      const set = namedSet(name, this.has('U')) ?? this.invalid(`\\p{${name}} is not supported`);
      return letter === 'P' ? `[^${set}]` : set;
    }
    const [, escape] = this.take(/^\\([dswhv])/i) ?? [];
    if (escape) return escapedSet(escape, this.has('U'))!;

    const first = this.codePoint();
    const last = inBrackets && this.take(/^-(?=[^[\]])/) ? this.codePoint() : first;
    if (last < first) this.invalid('a range runs backwards');
    const range = last === first ? character(first) : `${character(first)}-${character(last)}`;
    const limit = this.has('u') || this.has('U') ? 0x1e943 : 0x7f;
    const partners = this.has('i') ? otherCases(first, last, limit) : '';
    return partners ? `[${range}${partners}]` : range;
  }

  private codePoint(): number {
    const hex = this.take(/^\\(?:x\{([\da-fA-F]{1,5})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4}))/);
    if (hex) {
      const unit = parseInt(hex[1] ?? hex[2] ?? hex[3]!, 16);
      const low = unit >> 10 === 0xd800 >> 10 && this.take(/^\\u([dD][c-fC-F][\da-fA-F]{2})/);
      return low ? String.fromCharCode(unit, parseInt(low[1]!, 16)).codePointAt(0)! : unit;
    }
    const [, octal, control] = this.take(/^\\(?:0([0-3]?[0-7]{1,2})|c(.))/) ?? [];
    if (octal) return parseInt(octal, 8);
    if (control) return control.charCodeAt(0) ^ 64;
    const [, letter] = this.take(/^\\([a-zA-Z0-9]|$)/) ?? [];
    if (letter !== undefined)
      return CONTROLS[letter] ?? this.invalid(`\\${letter} is not supported`);
    return this.take(/^\\?(.)/su)![1]!.codePointAt(0)!;
  }
}

export function translateRegex(pattern: string): Translation & { regex: RegExp } {
  const translator = new Translator(pattern);
  const translation = translator.translate();
  try {
    return { ...translation, regex: new RegExp(translation.source, 'gv') };
  } catch (error) {
    return translator.invalid((error as Error).message.split(': ').at(-1)!.toLowerCase());
  }
}
