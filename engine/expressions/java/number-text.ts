// Numbers as Java spells and rounds them: by their shortest decimal text, not their binary value.
import type { Integer } from '../../columns/batch.ts';
import { decimalText } from '../../columns/decimals.ts';

/** The shortest digits of a positive number, which is `d.ddd` times 10 to the `exponent`. */
function decimalDigits(value: number): { digits: string; exponent: number } {
  const [mantissa, exponent] = value.toExponential().split('e');
  return { digits: mantissa!.replace('.', ''), exponent: Number(exponent) };
}

/** `Double.toString`: 1.0, 0.001, 1.0E7, 1.0E-4. */
export function doubleToString(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const { digits, exponent } = decimalDigits(size);
  return `${value < 0 ? '-' : ''}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
}

/** Where a tie goes: away from zero, or to the even neighbour. */
export type Ties = 'away' | 'even';

/** `value / 10^places`, rounded. */
export function dropDigits(value: bigint, places: number, ties: Ties): bigint {
  if (value < 0n) return -dropDigits(-value, places, ties);
  const unit = 10n ** BigInt(places);
  const kept = value / unit;
  const twiceRest = (value % unit) * 2n;
  const isUp = twiceRest === unit ? ties === 'away' || kept % 2n === 1n : twiceRest > unit;
  return isUp ? kept + 1n : kept;
}

export const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

export function roundDecimal(value: number, places: number, ties: Ties): number {
  const scale = POWERS_OF_TEN[places] ?? NaN;
  const size = Math.abs(value);
  const below = Math.floor(size * scale);
  if (below < 1e14) {
    // A tie of up to 15 digits is a double of its own, so comparing with it compares the text.
    const tie = (below + 0.5) / scale;
    const isUp = size === tie ? ties === 'away' || below % 2 === 1 : size > tie;
    return (Math.sign(value) * (below + +isUp)) / scale + 0;
  }

  if (!Number.isFinite(value)) return value;
  const { digits, exponent } = decimalDigits(size);
  const surplus = digits.length - 1 - exponent - places;
  if (surplus <= 0) return value + 0;
  if (surplus > digits.length) return 0;
  return Math.sign(value) * Number(`${dropDigits(BigInt(digits), surplus, ties)}e${-places}`) + 0;
}

/** `BigDecimal.toString`, which takes an exponent below a millionth: 1.50, 1E-8. */
export function bigDecimalText(digits: Integer, scale: number): string {
  const size = String(digits).replace('-', '');
  const exponent = size.length - 1 - scale;
  if (exponent >= -6) return decimalText(digits, scale);
  return `${decimalText(digits, size.length - 1)}E${exponent}`;
}

/** Digits with a comma between each `size` of them, from the right. */
export function withSeparators(digits: string, size: number): string {
  let text = digits.slice(0, digits.length % size || size);
  for (let at = text.length; at < digits.length; at += size)
    text += `,${digits.slice(at, at + size)}`;
  return text;
}
