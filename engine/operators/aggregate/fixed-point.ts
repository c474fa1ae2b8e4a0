// Every finite double is a whole number of units of 2^-1074, so a bigint holds any sum exactly.
const LEAST_EXPONENT = -1074;
/** More bits than a double keeps, so that one more can stand for all that are cut off. */
const KEPT_BITS = 64;

const bits = new DataView(new ArrayBuffer(8));

export function toUnits(value: number): bigint {
  bits.setFloat64(0, value);
  const exponent = (bits.getUint16(0) >> 4) & 0x7ff;
  const fraction = (bits.getUint32(0) & 0xfffff) * 2 ** 32 + bits.getUint32(4);
  const significand = exponent === 0 ? fraction : fraction + 2 ** 52;
  return BigInt(value < 0 ? -significand : significand) << BigInt(Math.max(exponent - 1, 0));
}

/** The nearest double. */
export function fromUnits(units: bigint): number {
  if (units < 0n) return -fromUnits(-units);
  const cut = Math.max(0, units.toString(16).length * 4 - KEPT_BITS);
  const kept = units >> BigInt(cut);
  const sticky = kept << BigInt(cut) === units ? 0n : 1n;
  return Number(kept | sticky) * 2 ** (cut + LEAST_EXPONENT);
}
