// Where decoders leave a block's values, and what they do with a value that they cannot decode.
import { Result } from './shared.as';

const RESULTS = memory.data(Result.Count * 4, 4);

export let values: usize = 0;
/** One byte a row, all zero before a decoder runs. */
export let nulls: usize = 0;
/** The rows that a decoder could not finish. */
export let rejected: usize = 0;

export function resultsAddress(): usize {
  return RESULTS;
}

export function setOutputs(valuesAt: usize, nullsAt: usize, rejectedAt: usize): void {
  values = valuesAt;
  nulls = nullsAt;
  rejected = rejectedAt;
}

export function result(slot: Result): u32 {
  return load<u32>(RESULTS + slot * 4);
}

export function setResult(slot: Result, value: u32): void {
  store<u32>(RESULTS + slot * 4, value);
}

export function addTraits(traits: u32): void {
  setResult(Result.Traits, result(Result.Traits) | traits);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function markMissing(row: u32): void {
  store<u8>(nulls + row, 1);
  setResult(Result.Missing, result(Result.Missing) + 1);
}

const LOWER_CASE: u32 = 0x20202020;

/** The commonest words for a missing value, in any case; the scalar side knows more. */
function isMissingWord(start: usize, length: u32): bool {
  const word = load<u32>(start);
  if (length === 1) return <u8>word === 0x2d; // -
  if (length === 2) return <u16>(word | LOWER_CASE) === 0x616e || <u16>word === 0x4e5c; // na \N
  if (length === 4) return (word | LOWER_CASE) === 0x6c6c756e; // null
  const folded = (word | 0x200020) & 0xffffff;
  return length === 3 && (folded === 0x612f6e || (folded | 0x2000) === 0x6e616e); // n/a nan
}

/** Marks the row as missing if it is; otherwise hands it back to the scalar decoders. */
export function giveUp(row: u32, start: usize, end: usize): void {
  store<u64>(values + row * 8, 0);
  if (start === end) return markMissing(row);
  if (isMissingWord(start, <u32>(end - start))) {
    setResult(Result.MissingWords, result(Result.MissingWords) + 1);
    return markMissing(row);
  }
  const count = result(Result.Rejected);
  store<u32>(rejected + count * 4, row);
  setResult(Result.Rejected, count + 1);
}
