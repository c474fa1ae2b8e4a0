const DIGIT_BITS = 16;
const DIGITS = 4;
const DIGIT_MASK = 0xffff;
const SIGN_BIT = 0x8000;

const number = new Float64Array(1);
const numberDigits = new Uint16Array(number.buffer);

/** Digit `place` of a value's bits, from the top, changed so that digits sort as the values do. */
function digitOf(value: number, place: number): number {
  if (Number.isNaN(value)) return DIGIT_MASK;
  number[0] = value + 0;
  const digit = numberDigits[DIGITS - 1 - place]!;
  if (value < 0) return digit ^ DIGIT_MASK;
  return place === 0 ? digit | SIGN_BIT : digit;
}

function startsWith(value: number, digits: readonly number[]): boolean {
  for (let place = 0; place < digits.length; place++) {
    if (digitOf(value, place) !== digits[place]) return false;
  }
  return true;
}

/**
 * The value at `rank` in sorted order, among more values than memory holds. Each of four passes
 * counts the values by 16 more of their bits, and so learns 16 more bits of the answer.
 */
export function selectInPasses(read: () => Iterable<Float64Array>, rank: number): number {
  const digits: number[] = [];
  const examples = new Float64Array(1 << DIGIT_BITS);
  let remaining = rank;
  while (digits.length < DIGITS) {
    const counts = new Float64Array(1 << DIGIT_BITS);
    for (const values of read()) {
      for (let i = 0; i < values.length; i++) {
        if (!startsWith(values[i]!, digits)) continue;
        const digit = digitOf(values[i]!, digits.length);
        counts[digit]!++;
        examples[digit] = values[i]!;
      }
    }
    let digit = 0;
    while (remaining >= counts[digit]!) remaining -= counts[digit++]!;
    digits.push(digit);
  }
  return examples[digits.at(-1)!]!;
}
