// Java's date and time patterns, such as `dd/MM/yyyy HH:mm`, as far as Spark takes them.
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';

/** A run of one letter, text that stands for itself, or a part in square brackets. */
export type PatternPart =
  { letter: string; count: number } | { text: string } | { optional: PatternPart[] };

/** How often each letter may repeat. */
const LONGEST_RUNS: Record<string, number> = {
  ...{ y: 6, Q: 4, q: 4, M: 4, L: 4, d: 2, D: 3, E: 4, F: 1, G: 4, a: 1 },
  ...{ H: 2, k: 2, h: 2, K: 2, m: 2, s: 2, S: 9, X: 5, x: 5, Z: 5, O: 4, z: 4, V: 2 },
};

const HINTS: Record<string, string> = {
  Y: 'use y for the year',
  w: 'use weekofyear',
  u: 'use y for the year, or E for the day of the week',
};

export const parseDatePattern = remembering((pattern: string): PatternPart[] => {
  const invalid = (reason: string) =>
    fail(`The date pattern ${quote(pattern)} is not valid: ${reason}.`);
  const open: PatternPart[][] = [[]];
  for (const [token, letter, quoted] of pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|./gsu)) {
    const parts = open.at(-1)!;
    if (letter) {
      const longest = LONGEST_RUNS[letter];
      const hint = HINTS[letter] ?? 'put plain letters in single quotes';
      if (!longest) invalid(`the letter ${letter} is not supported; ${hint}`);
      else if (token.length > longest) invalid(`${token} has too many letters`);
      parts.push({ letter, count: token.length });
    } else if (quoted !== undefined) {
      parts.push({ text: quoted.replaceAll("''", "'") || "'" });
    } else if (token === '[') {
      open.push([]);
      parts.push({ optional: open.at(-1)! });
    } else if (token === ']' && open.length > 1) {
      open.pop();
    } else if ("']{}#".includes(token)) {
      invalid(token === "'" ? 'a quote is never closed' : `${token} must be in single quotes`);
    } else {
      parts.push({ text: token });
    }
  }
  return open[0]!;
});
