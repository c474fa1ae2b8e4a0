import { isNumeric, type Cell, type DataType } from '@/engine/model/data-type.ts';

const grouped = new Intl.NumberFormat('en-US', { maximumFractionDigits: 4 });
const small = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });

export const MISSING = '(missing)';

/** A value with every digit. */
export function exactText(cell: Cell): string {
  if (cell === null) return MISSING;
  return Array.isArray(cell) ? `[${cell.map(exactText).join(', ')}]` : String(cell);
}

/** A value for reading. Integers of up to four digits stay ungrouped, since many are years. */
export function cellText(cell: Cell, type: DataType): string {
  if (typeof cell !== 'number' || !isNumeric(type)) return exactText(cell);
  const size = Math.abs(cell);
  if (type === 'integer' && size < 10_000) return String(cell);
  if (size !== 0 && (size < 1e-6 || size >= 1e18)) return cell.toExponential(3);
  return (size < 1 ? small : grouped).format(cell);
}

/** Formats a column's numbers to the same decimals, so that their points line up. */
export function columnFormatter(type: DataType, sample: Cell[]): (cell: Cell) => string {
  const plain = (cell: Cell) => cellText(cell, type);
  if (type !== 'number') return plain;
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
