import type { Value } from '../../columns/batch.ts';
import { daysFromCivil, MICROS_PER_DAY } from '../../columns/calendar.ts';
import { cellText, toCell } from '../../columns/cells.ts';
import { isDecimal, isTimestamp, isWhole, type SqlType } from '../../model/sql-type.ts';

/** Positions in the workbook's list of cell formats. */
export const STYLES = { header: 1, date: 2, timestamp: 3, integer: 4 };

const SERIAL_OF_1970 = 25_569;

/** Excel counts a 29 February 1900 that never was, so its dates are only right after that. */
const FIRST_DAY = daysFromCivil(1900, 3, 1);
const END_DAY = daysFromCivil(10_000, 1, 1);

/** Excel keeps 15 digits. */
const INTEGER_LIMIT = 1e15;

/** What XML cannot hold, and text that would be taken for the escape of such a character. */
const UNSAFE = /[&<>]|[^\t\n -\ufffd]|_(?=x[\da-fA-F]{4}_)/g;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

const escape = (character: string) =>
  ENTITIES[character] ??
  `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

/** An inline string is never a formula, whatever it starts with. */
export function textCell(reference: string, text: string, style = 0): string {
  const content = `<is><t xml:space="preserve">${text.replace(UNSAFE, escape)}</t></is>`;
  return `<c r="${reference}" s="${style}" t="inlineStr">${content}</c>`;
}

export const valueAsText = (value: Value, type: SqlType) => cellText(toCell(value, type));

/** A value that Excel would change, such as a long id or a date before 1900, is stored as text. */
export function valueCell(reference: string, value: Value, type: SqlType): string {
  if (value === null) return '';
  if (typeof value === 'boolean') return `<c r="${reference}" t="b"><v>${+value}</v></c>`;
  const numeric = (number: number, style: number) =>
    `<c r="${reference}" s="${style}"><v>${number}</v></c>`;
  if (typeof value === 'number') {
    if (type === 'number' && Number.isFinite(value)) return numeric(value, 0);
    if (isWhole(type) && Math.abs(value) < INTEGER_LIMIT) return numeric(value, STYLES.integer);
  }
  if (isDecimal(type) || type === 'float32') {
    const cell = toCell(value, type);
    if (typeof cell === 'number' && Number(cell.toPrecision(15)) === cell) return numeric(cell, 0);
  }
  if (type === 'date' || isTimestamp(type)) {
    const days = Number(value) / (type === 'date' ? 1 : MICROS_PER_DAY);
    if (days >= FIRST_DAY && days < END_DAY)
      return numeric(days + SERIAL_OF_1970, STYLES[type === 'date' ? type : 'timestamp']);
  }
  return textCell(reference, valueAsText(value, type));
}

/** A, B, … Z, AA, AB, … */
export function columnLetters(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetters(Math.floor(index / 26) - 1) + letter;
}
