// Sentences and words, as Java's BreakIterator finds them.
import { remembering } from '../remembering.ts';

const SCRIPTS = ['\\p{sc=Han}', '[\\p{sc=Hiragana}ー]', '[\\p{sc=Katakana}ー]'];
const LETTERS = `(?:(?!${SCRIPTS.join('|')})[\\p{L}\\p{M}])+`;
const WORD = `${LETTERS}(?:[\\p{Pd}\\p{Pc}\\u00ad\\u2027"'.]${LETTERS})*`;
const NUMBER = `\\p{N}+(?:["',.\\u066b]\\p{N}+)*`;
const REST = `(?:${NUMBER}${WORD})*(?:${NUMBER}[%&¢\\u066a‰‱]?)?`;
const CLOSERS = `[\\p{Pe}\\p{Pf}"']*`;

// Classes of all Unicode's letters are slow to compile, so each pattern waits for its first use.
const compiled = remembering((source: string) => new RegExp(source, 'gu'));

const TOKENS = `${SCRIPTS.map((script) => `${script}+`).join('|')}|(?:${WORD}|(?!¢)[\\p{Sc}#.]|(?=\\p{N}))${REST}`;

/** A full stop ends a sentence only before spaces, and not if a small letter or a digit follows a single one. */
const ENDS = `[!?。！？][!?.。！？]*${CLOSERS}\\s*|\\.+${CLOSERS}(?:\\s{2,}|\\s(?![\\p{Ll}\\p{N}]))|\\u2029`;

export function sentencesOf(text: string): string[][] {
  const ends = Array.from(text.matchAll(compiled(ENDS)), (end) => end.index + end[0].length);
  if (text.length > (ends.at(-1) ?? 0)) ends.push(text.length);
  return ends.map((end, i) => {
    const tokens = text.slice(ends[i - 1], end).match(compiled(TOKENS)) ?? [];
    return tokens.filter((token) => compiled('^[\\p{L}\\p{Nd}]')[Symbol.search](token) === 0);
  });
}
