// What Java's Matcher does, for the functions that take a regular expression.
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';
import { translateRegex } from './regex-syntax.ts';

export const javaRegex = remembering(translateRegex);

export function isFound(text: string, pattern: string): boolean {
  return text.search(javaRegex(pattern).regex) >= 0;
}

/** Up to `limit` matches, from the left. */
export function findAll(text: string, pattern: string, limit = Infinity): RegExpExecArray[] {
  const { regex } = javaRegex(pattern);
  const matches: RegExpExecArray[] = [];
  regex.lastIndex = 0;
  for (let match; matches.length < limit && (match = regex.exec(text));) {
    matches.push(match);
    if (match[0] === '') regex.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return matches;
}

/** A group that took no part in the match is empty. */
export function groupOf(match: RegExpExecArray, pattern: string, group: number): string {
  const { groups } = javaRegex(pattern);
  const index =
    groups[group] ??
    fail(`The regular expression ${quote(pattern)} has no group ${group}; 0 is the whole match.`);
  return match[index] ?? '';
}

/** Keeps empty pieces, except one before an empty match at the very start. */
export function splitText(text: string, pattern: string, limit = -1): string[] {
  if (pattern === '' && text !== '') {
    const characters = [...text];
    const rest = limit > 0 ? characters.splice(limit - 1).join('') : '';
    return rest === '' ? characters : [...characters, rest];
  }
  const pieces: string[] = [];
  let start = 0;
  for (const { index, 0: separator } of findAll(text, pattern)) {
    if (pieces.length === limit - 1) break;
    if (index === 0 && separator === '') continue;
    pieces.push(text.slice(start, index));
    start = index + separator.length;
  }
  return [...pieces, text.slice(start)];
}

/** Text, the number of a group, or what follows from the match otherwise. */
type Piece = string | number | ((match: RegExpExecArray) => string);

/** `$1` and `${name}` are groups; a backslash makes the next character plain. A fault counts only once there is a match. */
function piecesOf(replacement: string, pattern: string): Piece[] {
  const groupCount = javaRegex(pattern).groups.length - 1;
  const refuse = () =>
    fail(`In the replacement ${quote(replacement)}, $ must name a group. Escape it otherwise.`);
  const parts = replacement.matchAll(/\\(.)|\$\{(\w+)\}|\$(\d+)|([^\\$]+)|./gsu);
  return [...parts].flatMap(([, escaped, name, digits, plain]): Piece | Piece[] => {
    if (name !== undefined)
      return ({ groups = {} }) => (name in groups ? (groups[name] ?? '') : refuse());
    if (digits === undefined) return escaped ?? plain ?? refuse;
    let used = digits.length;
    while (used > 1 && Number(digits.slice(0, used)) > groupCount) used--;
    return [Number(digits.slice(0, used)), digits.slice(used)];
  });
}

export const replacementPieces = remembering((pattern: string) =>
  remembering((replacement: string) => piecesOf(replacement, pattern)),
);

export const isPlainReplacement = (replacement: string) => !/[\\$]/.test(replacement);

export function replaceAll(text: string, pattern: string, replacement: string): string {
  if (isPlainReplacement(replacement)) return text.replace(javaRegex(pattern).regex, replacement);
  const pieces = replacementPieces(pattern)(replacement);
  let result = '';
  let start = 0;
  for (const match of findAll(text, pattern)) {
    result += text.slice(start, match.index);
    for (const piece of pieces) {
      if (typeof piece === 'number') result += groupOf(match, pattern, piece);
      else result += typeof piece === 'string' ? piece : piece(match);
    }
    start = match.index + match[0].length;
  }
  return result + text.slice(start);
}
