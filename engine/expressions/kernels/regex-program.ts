// Compiles a regular expression, as java/regex-syntax.ts has spelt it, for the matcher of loops/regex.as.ts. That takes
// characters, sets, groups, choices, repeats and the two ends. Whatever else a pattern has is left to JavaScript.

import { ANY, LINE_END } from '../java/character-sets.ts';
import { BEFORE_LAST_LINE_END, END } from '../java/regex-syntax.ts';
import { javaRegex } from '../java/regex.ts';
import { remembering } from '../remembering.ts';
import { isAsciiSet } from './character-class.ts';
import { Answer, MOST_REGEX_GROUPS, RegexStep } from './loops/shared.as.ts';

type Node =
  | { kind: 'byte'; byte: number }
  | { kind: 'set'; table: Uint8Array }
  | { kind: 'start' }
  | { kind: 'end'; beforeLineEnd: boolean }
  | { kind: 'choice'; branches: Node[][]; group?: number }
  | { kind: 'repeat'; body: Node; least: number; most: number; isLazy: boolean };

export interface RegexProgram {
  steps: Int32Array;
  /** Tables of 256 answers, end to end. */
  sets: Uint8Array;
  groups: number;
  mayMatchNothing: boolean;
}

const MOST_STEPS = 1000;
const STEP_WORDS = 3;

/** Thrown for a pattern that the matcher does not take. */
const BEYOND = new Error('A regular expression is beyond the kernel.');

/** The first bytes of the line ends past ASCII. */
const WIDE_LINE_ENDS = [0xc2, 0xe2];

/** All characters but some members, which may be sets without sets in them. */
const NEGATED = /^\[\[\^((?:[^[\]]|\[[^[\]]*\])*)\]\]$/;

/** Past ASCII, a set is known only where its spelling shows that it has all characters or none. */
function tableOf(set: string): Uint8Array {
  const regex = new RegExp(set, 'v');
  const isDot = set === `[[^${LINE_END}]]`;
  const [, negated] = NEGATED.exec(set) ?? [];
  const hasAll = isDot || set === ANY || (negated !== undefined && isAsciiSet(negated));
  const wide = hasAll ? Answer.Yes : isAsciiSet(set) ? Answer.No : Answer.Unsure;
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    if (byte < 0x80) return regex.test(String.fromCharCode(byte)) ? Answer.Yes : Answer.No;
    return isDot && WIDE_LINE_ENDS.includes(byte) ? Answer.Unsure : wide;
  });
}

class Parser {
  groups = 0;

  constructor(private rest: string) {}

  choice(group?: number): Node {
    const branches: Node[][] = [[]];
    while (this.rest !== '' && this.rest[0] !== ')') {
      if (this.accept('|')) branches.push([]);
      else branches.at(-1)!.push(this.repeated(this.atom()));
    }
    return { kind: 'choice', branches, group };
  }

  private accept(text: string): boolean {
    const isNext = this.rest.startsWith(text);
    if (isNext) this.rest = this.rest.slice(text.length);
    return isNext;
  }

  private take(token: RegExp): string[] {
    const match = token.exec(this.rest);
    return match && this.accept(match[0]) ? match : [];
  }

  private repeated(body: Node): Node {
    const [whole, mark, from, comma, to, lazy] = this.take(/^(?:([*+?])|\{(\d+)(,?)(\d*)\})(\?)?/);
    if (!whole) return body;
    const least = mark ? +(mark === '+') : Number(from);
    const most = mark === '?' ? 1 : mark || (comma && !to) ? Infinity : Number(to || from);
    // JavaScript has rules of its own for a round that matches nothing, and for the groups of earlier rounds.
    if (mayBeEmpty(body) || (most > 1 && captures(body))) throw BEYOND;
    return { kind: 'repeat', body, least, most, isLazy: lazy !== undefined };
  }

  private atom(): Node {
    if (this.accept('^')) return { kind: 'start' };
    if (this.accept(BEFORE_LAST_LINE_END)) return { kind: 'end', beforeLineEnd: true };
    if (this.accept(END)) return { kind: 'end', beforeLineEnd: false };
    const [opening] = this.take(/^\((?:\?:|\?<[a-zA-Z]\w*>|(?!\?))/);
    if (opening) {
      const inner = this.choice(opening === '(?:' ? undefined : ++this.groups);
      this.accept(')');
      return inner;
    }
    const [character, code] = this.take(/^(?:[a-zA-Z0-9]|\\u\{(\w+)\})/);
    if (!character) return { kind: 'set', table: tableOf(this.set()) };
    const point = code ? parseInt(code, 16) : character.charCodeAt(0);
    // Half of a character has no bytes, and would be written as the one that stands for a faulty character.
    if (point >> 11 === 0xd800 >> 11) throw BEYOND;
    const bytes = Array.from(Buffer.from(String.fromCodePoint(point)), (byte): Node => ({
      kind: 'byte',
      byte,
    }));
    return bytes.length === 1 ? bytes[0]! : { kind: 'choice', branches: [bytes] };
  }

  /** A bracket that stands for itself is always written as its code. */
  private set(): string {
    const [named] = this.take(/^\\p\{.*?\}/);
    if (named) return named;
    if (this.rest[0] !== '[') throw BEYOND;
    let length = 0;
    for (let depth = 0; length === 0 || depth > 0; length++)
      depth += this.rest[length] === '[' ? 1 : this.rest[length] === ']' ? -1 : 0;
    const set = this.rest.slice(0, length);
    this.accept(set);
    return set;
  }
}

function mayBeEmpty(node: Node): boolean {
  if (node.kind === 'choice') return node.branches.some((branch) => branch.every(mayBeEmpty));
  return node.kind === 'repeat' ? node.least === 0 : node.kind === 'start' || node.kind === 'end';
}

function captures(node: Node): boolean {
  if (node.kind === 'repeat') return captures(node.body);
  return (
    node.kind === 'choice' && (node.group !== undefined || node.branches.flat().some(captures))
  );
}

/** Flags the bytes that the node's text can start with. */
function flagFirstBytes(node: Node, flags: Uint8Array): void {
  if (node.kind === 'byte') flags[node.byte] = Answer.Yes;
  if (node.kind === 'set') node.table.forEach((answer, byte) => (flags[byte] ||= answer));
  if (node.kind === 'repeat') flagFirstBytes(node.body, flags);
  if (node.kind !== 'choice') return;
  for (const branch of node.branches)
    branch.every((part) => (flagFirstBytes(part, flags), mayBeEmpty(part)));
}

class Emitter {
  readonly words: number[] = [];
  readonly tables: Uint8Array[];

  constructor(firstBytes: Uint8Array) {
    this.tables = [firstBytes];
  }

  /** Gives the place of its first operand. */
  step(kind: RegexStep, first = 0, second = 0): number {
    if (this.words.length > MOST_STEPS * STEP_WORDS) throw BEYOND;
    return this.words.push(kind, first, second) - 2;
  }

  /** `leads` if every match starts with the node. */
  node(node: Node, leads: boolean): void {
    if (node.kind === 'byte') this.step(RegexStep.Byte, node.byte);
    else if (node.kind === 'set') this.step(RegexStep.One, this.placeOf(node.table));
    else if (node.kind === 'start') this.step(RegexStep.Start);
    else if (node.kind === 'end') this.step(RegexStep.End, +node.beforeLineEnd);
    else if (node.kind === 'choice') this.choice(node, leads);
    else this.repeat(node, leads);
  }

  private placeOf(table: Uint8Array): number {
    if (!this.tables.includes(table)) this.tables.push(table);
    return this.tables.indexOf(table) * 256;
  }

  private choice({ branches, group }: Node & { kind: 'choice' }, leads: boolean): void {
    const { words } = this;
    if (group) this.step(RegexStep.Mark, group * 2);
    const jumps = branches.flatMap((branch, i) => {
      const isLast = i === branches.length - 1;
      const fork = isLast ? 0 : this.step(RegexStep.Fork, words.length + STEP_WORDS);
      branch.forEach((part, place) =>
        this.node(part, leads && place === 0 && branches.length === 1),
      );
      if (isLast) return [];
      const jump = this.step(RegexStep.Jump);
      words[fork + 1] = words.length;
      return [jump];
    });
    for (const jump of jumps) words[jump] = words.length;
    if (group) this.step(RegexStep.Mark, group * 2 + 1);
  }

  private repeat({ body, least, most, isLazy }: Node & { kind: 'repeat' }, leads: boolean): void {
    const { words } = this;
    for (let i = 0; i < least; i++) this.node(body, false);
    if (body.kind === 'set' && most === Infinity && !isLazy)
      return void this.step(RegexStep.Run, this.placeOf(body.table), +leads);
    const forks: number[] = [];
    for (let i = least; i < (most === Infinity ? least + 1 : most); i++) {
      forks.push(this.step(RegexStep.Fork));
      this.node(body, false);
    }
    if (most === Infinity) this.step(RegexStep.Jump, forks[0]! - 1);
    for (const fork of forks) {
      words[fork + +isLazy] = fork - 1 + STEP_WORDS;
      words[fork + +!isLazy] = words.length;
    }
  }
}

function compile(source: string): RegexProgram {
  const parser = new Parser(source);
  const root = parser.choice();
  if (parser.groups >= MOST_REGEX_GROUPS) throw BEYOND;
  const mayMatchNothing = mayBeEmpty(root);
  const firstBytes = new Uint8Array(256).fill(mayMatchNothing ? Answer.Yes : Answer.No);
  flagFirstBytes(root, firstBytes);
  // No match starts inside a character.
  const emitter = new Emitter(firstBytes.fill(Answer.No, 0x80, 0xc0));
  emitter.node(root, true);
  emitter.step(RegexStep.Match);
  const [steps, sets] = [Int32Array.from(emitter.words), Buffer.concat(emitter.tables)];
  return { steps, sets, groups: parser.groups, mayMatchNothing };
}

/** Null if the pattern is beyond the matcher. */
export const regexProgram = remembering((pattern: string): RegexProgram | null => {
  try {
    return compile(javaRegex(pattern).source);
  } catch (error) {
    if (error === BEYOND) return null;
    throw error;
  }
});
