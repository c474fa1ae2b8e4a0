import { javaRegex } from '../java/regex.ts';

/** In `CharacterClass.byByte`: the byte is part of a character that has to be decoded. */
export const WIDE = 2;

const ASCII_SET = /^(?:[\w[\]-]|\\[tnr]|\\x[0-7]\w|\\u\{[0-7]?\w\})+$/;

/** Whether a set is spelt so that it can only hold ASCII. */
export const isAsciiSet = (set: string) => ASCII_SET.test(set);

/** A pattern that matches one character out of a set, or a run of them, tested on UTF-8 bytes. */
export class CharacterClass {
  /** 1 for an ASCII character in the set, 0 for one outside it, and otherwise `WIDE`. */
  readonly byByte: Uint8Array;
  readonly isAscii: boolean;
  private readonly regex: RegExp;
  /** For code points tested so far: 1 outside the set, 2 in it. */
  private tested: Uint8Array | undefined;

  private constructor(
    set: string,
    readonly repeats: boolean,
  ) {
    this.isAscii = isAsciiSet(set);
    this.regex = new RegExp(set, 'v');
    this.byByte = Uint8Array.from({ length: 256 }, (_, byte) =>
      byte < 0x80 ? +this.regex.test(String.fromCharCode(byte)) : WIDE,
    );
  }

  /** Undefined for a pattern that is not so simple. */
  static of(pattern: string | undefined): CharacterClass | undefined {
    const simple = pattern === undefined ? undefined : javaRegex(pattern).simple;
    return simple && new CharacterClass(simple.set, simple.repeats);
  }

  /** Whether the character of `width` bytes at `at` is in the set. */
  hasWide(bytes: Uint8Array, at: number, width: number): boolean {
    let codePoint = bytes[at]! & (0x7f >> width);
    for (let i = 1; i < width; i++) codePoint = (codePoint << 6) | (bytes[at + i]! & 0x3f);
    if (codePoint > 0x10ffff) return false;
    const tested = (this.tested ??= new Uint8Array(0x110000));
    return (tested[codePoint] ||= 1 + +this.regex.test(String.fromCodePoint(codePoint))) === 2;
  }
}

/** The bytes of the character that begins with this byte, which is not ASCII. */
export function characterWidth(lead: number): number {
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}
