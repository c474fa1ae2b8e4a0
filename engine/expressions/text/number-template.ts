// The templates of to_char and to_number, such as `$9,990.00MI`.
import type { Integer } from '../../columns/batch.ts';
import { decimalText } from '../../columns/decimals.ts';
import { narrowInteger } from '../../columns/values.ts';
import { decimalOf, type DecimalType } from '../../model/sql-type.ts';
import { MOST_DIGITS } from '../../model/type-text.ts';
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';

interface Template {
  /** `S`, `MI` or `PR`, before and after the number; `PR` is on both sides. */
  before: string;
  after: string;
  hasDollar: boolean;
  /** The runs of 0 and 9 between the separators. One that starts with 0 must be filled. */
  groups: string[];
  hasPoint: boolean;
  type: DecimalType;
}

const FORM = /^(S|MI)?(\$?)(?:(S|MI)?)((?:[09]+(?:,[09]+)*)?)(?:(\.)([09]*))?(S|MI|PR)?$/;

export const parseTemplate = remembering((text: string): Template => {
  const plain = text.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const [, first, dollar, late, whole = '', point, places = '', after = ''] =
    FORM.exec(plain) ?? [];
  const groups = whole === '' ? [] : whole.split(',');
  const precision = groups.join('').length + places.length;
  if (precision === 0 || precision > MOST_DIGITS || late || (first && after)) {
    fail(
      `The number template ${quote(text)} is not supported. Write it as in 'S$9,990.00', with one sign: S or MI at either end, or PR at the end.`,
    );
  }
  const before = after === 'PR' ? after : (first ?? '');
  return {
    before,
    after,
    hasDollar: dollar === '$',
    groups,
    hasPoint: point === '.',
    type: decimalOf(precision, places.length),
  };
});

/** Fills the groups from the right. A separator only shows after a digit. */
function groupedDigits(digits: string, groups: string[]): string {
  let at = 0;
  let text = '';
  groups.forEach((group, i) => {
    if (i > 0) text += /\d$/.test(text) ? ',' : ' ';
    const part = digits.slice(at, (at += group.length));
    text += group.startsWith('0') ? part.replaceAll(' ', '0') : part;
  });
  return text;
}

export function formatByTemplate(value: Integer, scale: number, template: string): string {
  const { before, after, hasDollar, groups, hasPoint, type } = parseTemplate(template);
  const isNegative = value < 0;
  const [shownWhole = '', shownPlaces = ''] = decimalText(isNegative ? -value : value, scale).split(
    '.',
  );
  const [whole, places] = [shownWhole.replace(/^0+/, ''), shownPlaces.replace(/0+$/, '')];
  const width = type.precision - type.scale;
  const fits = whole.length <= width && places.length <= type.scale;
  let text = groupedDigits(fits ? whole.padStart(width) : '#'.repeat(width), groups);
  if (hasPoint)
    text = `${text.replace(/ $/, '0')}.${fits ? places.padEnd(type.scale, '0') : '#'.repeat(type.scale)}`;
  const sign = (kind: string, bracket: string) => {
    if (kind === 'PR') return isNegative ? bracket : bracket === '>' ? '  ' : '';
    return isNegative && kind ? '-' : kind === 'S' ? '+' : kind && ' ';
  };
  // A sign keeps next to the digits, and the spaces go outside it.
  const opened = hasDollar
    ? `${sign(before, '<')}$${text}`
    : text.replace(/^ */, (spaces) => spaces + sign(before, '<'));
  const closing = sign(after, '>');
  const closed = opened.replace(/\.$/, ' ');
  return closing.trim() === ''
    ? closed + closing
    : closed.replace(/ *$/, (spaces) => closing + spaces);
}

function fitsGroups(text: string, groups: string[]): boolean {
  const given = text.split(',');
  if (given.length > Math.max(groups.length, 1)) return false;
  if (groups.length === 0) return text === '';
  return groups.every((group, i) => {
    const part = given[i - groups.length + given.length] ?? '';
    return group.startsWith('0') ? part.length === group.length : part.length <= group.length;
  });
}

/** The digits of the template's type, or undefined if the text misfits. */
export function parseByTemplate(text: string, template: string): Integer | undefined {
  const { before, after, hasDollar, groups, hasPoint, type } = parseTemplate(template);
  const match = /^([+<-]?)(\$?)([\d,]*)(?:(\.)(\d*))?([+>-]?)$/.exec(text.replace(/\s/g, ''));
  if (!match) return undefined;
  const [, opening = '', dollar, whole = '', point, places = '', closing = ''] = match;
  const allows = (kind: string, sign: string) =>
    sign === '' || (kind === 'S' ? '+-' : kind === 'MI' ? '-' : kind && '<>').includes(sign);
  const isPaired = (opening === '<') === (closing === '>');
  if (
    !allows(before, opening) ||
    !allows(after, closing) ||
    !isPaired ||
    (dollar === '$') !== hasDollar
  )
    return undefined;
  const digits = whole.replaceAll(',', '');
  if (
    digits + places === '' ||
    (point && !hasPoint) ||
    places.length > type.scale ||
    !fitsGroups(whole, groups)
  )
    return undefined;
  const value = BigInt(digits + places.padEnd(type.scale, '0'));
  return narrowInteger(/[<-]/.test(opening + closing) ? -value : value);
}
