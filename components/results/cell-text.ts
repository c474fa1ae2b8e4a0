import { isNumeric, type Cell, type DataType, type Field } from '@/engine/model/data-type.ts';
import { SHOWN_DIGITS } from '@/engine/model/figures.ts';

const grouped = new Intl.NumberFormat('en-US', { maximumFractionDigits: 4 });
const small = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });

const unpacked = new Intl.NumberFormat('en-US', {
  useGrouping: false,
  maximumSignificantDigits: 17,
});

const LABEL_NAME =
  /(^|[\s_])(id|rank|year|month|day|hour|week|quarter|cluster|code|zip)$|^(year|month)_/i;

/** A value with every digit. */
export function exactText(cell: Cell): string {
  if (cell === null) return '(missing)';
  if (typeof cell !== 'object') return String(cell);
  if (Array.isArray(cell)) return `[${cell.map(exactText).join(', ')}]`;
  const members = Object.entries(cell).map(([key, value]) => `${key}: ${exactText(value)}`);
  return `{${members.join(', ')}}`;
}

/** A decimal with all of its places, grouped. One that a double would change comes as text. */
function decimalText(cell: Cell, scale: number): string {
  if (typeof cell !== 'number' && typeof cell !== 'string') return exactText(cell);
  const plain =
    typeof cell === 'number' && String(cell).includes('e') ? unpacked.format(cell) : String(cell);
  const [whole = '', places = ''] = plain.split('.');
  return (
    whole.replace(/\B(?=(\d{3})+$)/g, ',') + (scale > 0 ? `.${places.padEnd(scale, '0')}` : '')
  );
}

/** A value for reading. Integers of up to four digits stay ungrouped, since many are years. */
export function cellText(cell: Cell, type: DataType): string {
  if (typeof cell !== 'number' || !isNumeric(type)) return exactText(cell);
  const size = Math.abs(cell);
  if (type === 'integer' && size < 10_000) return String(cell);
  if (size !== 0 && (size < 1e-6 || size >= 1e18)) return cell.toExponential(3);
  return (size < 1 ? small : grouped).format(cell);
}

/** Whether a column's numbers name or order its rows, and so are no amounts. */
export function isLabel({ name, type }: Field): boolean {
  return type === 'integer' && LABEL_NAME.test(name);
}

/** Formats a column's numbers alike: amounts grouped, and to the same decimals. */
export function columnFormatter(field: Field, sample: Cell[]): (cell: Cell) => string {
  const { type } = field;
  const mayBeYear = (cell: Cell) => cell === null || Math.abs(Number(cell) - 2000) < 200;
  if (!isNumeric(type) || isLabel(field)) return exactText;
  const scale = Number(/^decimal\(\d+,(\d+)\)$/.exec(field.sqlType ?? '')?.[1]);
  // A longer scale, as division gives, is rounded like any number's.
  if (scale > 0 && scale <= SHOWN_DIGITS) return (cell) => decimalText(cell, scale);
  const plain = (cell: Cell) =>
    typeof cell === 'string' && scale >= 0 ? decimalText(cell, scale) : cellText(cell, type);
  if (type === 'integer' && sample.every(mayBeYear)) return plain;
  const decimalsOf = (cell: Cell) => /\.(\d+)$/.exec(plain(cell))?.[1]?.length ?? 0;
  const decimals = Math.min(4, Math.max(0, ...sample.map(decimalsOf)));
  const aligned = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: 4,
  });
  const isOrdinary = (size: number) => size === 0 || (size >= 0.01 && size < 1e18);
  return (cell) =>
    typeof cell === 'number' && isOrdinary(Math.abs(cell)) ? aligned.format(cell) : plain(cell);
}
