// Delimiters other than the usual ones: `^`, `::`, `~|~`, or any run of spaces and tabs.
import { StagelightError } from '../../../model/errors.ts';
import { encodeText } from '../code-pages.ts';
import { DELIMITERS } from '../detect/dialect.ts';
import { isValue } from '../detect/sample.ts';
import { SEPARATOR } from '../recast-lines.ts';
import { parseCell } from '../values/cell.ts';
import { cutsEvenly, type Recast } from './recast.ts';

const BLANKS = 'blanks';
const RUNS = /[~^|:#@*!;=+$%&]{2,5}|[~^:¦§¬þ‖]/g;
/** Times, addresses and links have colons of their own. */
const COLONS_IN_VALUE = /^[\da-f:. ]+$|:[/\\ ]|\d:\d\d:\d\d(?![\d:])/i;
const IPV6 = /^(?=.*([a-f]|\w:\w))[\da-f]{0,4}(:[\da-f]{1,4})*::[\da-f]{0,4}(:[\da-f]{1,4})*$/i;
const JUDGED_LINES = 12;

const escaped = (text: string) => text.replace(/[^\w\x80-\xff]/g, '\\$&');

function valuesUnder(lines: string[], mark: string | RegExp): number {
  const cells = lines.slice(0, JUDGED_LINES).flatMap((line) => line.trim().split(mark, 200));
  return cells.filter((cell) => isValue(parseCell(cell))).length;
}

function isPlausible(mark: string, lines: string[]): boolean {
  if (/^;+$/.test(mark) || !cutsEvenly(lines, mark)) return false;
  const last = lines.at(-1)!;
  if (mark === '::' && lines.every((line) => IPV6.test(line))) return false;
  if (mark === ':')
    return last.split(mark).length > 2 && !lines.some((line) => COLONS_IN_VALUE.test(line));
  // A mark that only opens or closes its lines is decoration.
  return last.split(mark).filter((cell) => cell.trim()).length > 1;
}

/** The mark that makes a better table of some lines than any usual delimiter does, if one does. */
export function otherDelimiter(lines: string[]): string | undefined {
  if (lines.length < 2) return undefined;
  const top = lines.slice(0, 4).join('\n');
  const found = [...new Set(top.match(RUNS))].slice(0, 12).sort((a, b) => b.length - a.length);
  const hasMixedBlanks = /\t/.test(top) && /\S {2,}\S/.test(top);
  if (found.length === 0 && !hasMixedBlanks) return undefined;

  const usual = [...DELIMITERS, / +/].filter((mark) => cutsEvenly(lines, mark));
  const beatsUsual = (mark: string | RegExp) =>
    usual.every((rival) => {
      const isPartOfMark =
        typeof mark === 'string' &&
        typeof rival === 'string' &&
        mark.includes(rival) &&
        !cutsEvenly(
          lines.map((line) => line.replaceAll(mark, 'x')),
          rival,
        );
      return isPartOfMark || valuesUnder(lines, mark) > valuesUnder(lines, rival);
    });
  // In a ragged or multi-line table no usual mark is even, so a mark must stand on the first line too.
  const isInValue = (mark: string) =>
    DELIMITERS.some(
      (rival) => !mark.includes(rival) && lines[0]!.includes(rival) && !lines[0]!.includes(mark),
    );
  const mark = found.find((one) => isPlausible(one, lines) && !isInValue(one) && beatsUsual(one));
  if (mark) return mark;
  const trimmed = lines.map((line) => line.trim());
  const isBlanks =
    hasMixedBlanks && !DELIMITERS.some((rival) => rival !== '\t' && usual.includes(rival));
  return isBlanks && cutsEvenly(trimmed, /\s+/) && beatsUsual(/\s+/) ? BLANKS : undefined;
}

/** Undefined for a usual mark, which needs no more than the setting. */
export function markRecast(mark: string, quote: string): Recast | undefined {
  if (mark === '' || mark === ' ' || DELIMITERS.includes(mark)) return undefined;
  if (Buffer.byteLength(mark) === 1) return { setting: mark, delimiter: mark, quote };
  const convert: Recast['convert'] = (lines, { name, decoding }) => {
    if (lines.includes(SEPARATOR)) {
      throw new StagelightError(
        'invalid-input',
        `${name} holds control characters beside its delimiter.`,
      );
    }
    const [marks, q] = [
      mark === BLANKS ? '[ \\t]+' : escaped(encodeText(mark, decoding).toString('latin1')),
      escaped(quote),
    ];
    const text = mark === BLANKS ? lines.replace(/^[ \t]+|(?<![ \t])[ \t]+$/gm, '') : lines;
    if (quote === '' || !text.includes(quote))
      return text.replace(new RegExp(marks, 'g'), SEPARATOR);
    // A quoted field is passed over whole, with any marks inside it.
    const field = `(?=${q})(?<=^|${marks})${q}[^${q}]*(?:${q}${q}[^${q}]*)*${q}(?=${marks}|$)`;
    return text.replace(
      new RegExp(`(${field})|${marks}`, 'gm'),
      (_, quoted?: string) => quoted ?? SEPARATOR,
    );
  };
  return {
    setting: mark,
    delimiter: SEPARATOR,
    quote,
    mark: mark === BLANKS ? ' ' : mark,
    convert,
  };
}
