// The pages group a number's digits and round it, and people search for what they see.
import { isNumeric, type DataType } from '../model/data-type.ts';
import { SHOWN_DIGITS } from '../model/figures.ts';
import type { Bind } from './result-query.ts';

/** Below this, a number is shown to significant digits, not to decimal places. */
const SMALL = 0.01;

export function ungrouped(text: string): string {
  return /^[+-]?\d{1,3}(,\d{3})+(\.\d*)?$/.test(text) ? text.replaceAll(',', '') : text;
}

/** SQL for whether a column is shown as `value`; none if no other number would be shown so. */
export function equalsAsShown(value: number, bind: Bind) {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return undefined;
  const rounded = size < SMALL ? size.toPrecision(SHOWN_DIGITS) : size.toFixed(SHOWN_DIGITS);
  if (Number(rounded) !== size) return undefined;
  const half = 10 ** ((size < SMALL ? Math.floor(Math.log10(size)) + 1 : 0) - SHOWN_DIGITS) / 2;
  const range = `${bind('number', value - half)} AND ${bind('number', value + half)}`;
  return (column: string) => `(${column} BETWEEN ${range})`;
}

/** SQL conditions, any of which means that a column is shown with `text` in it. */
export function containsAsShown(text: string, bind: Bind) {
  if (!/^-?[\d,]*\.?\d*$/.test(text) || !/[,.]/.test(text) || !/\d/.test(text)) return () => [];
  const grouped = text.includes(',');
  const needle = bind('text', text);
  const equals = equalsAsShown(Number(ungrouped(text)), bind);
  return (column: string, type: DataType): string[] => {
    if (!isNumeric(type) || (type === 'integer' && !grouped)) return [];
    const shown = `format_number(${column}, ${type === 'integer' ? 0 : SHOWN_DIGITS})`;
    const contains = `contains(${grouped ? shown : `replace(${shown}, ',', '')`}, ${needle})`;
    return type === 'number' && equals ? [contains, equals(column)] : [contains];
  };
}
