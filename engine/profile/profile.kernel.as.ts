// The loops of a column's profile. Each leaves its findings in a `Survey`, and lists the hashes that
// belong in the sample of distinct values: those with `level` leading zero bits.

@unmanaged
class Survey {
  /** For text, the entry with the least and the greatest value. */
  min: f64;
  max: f64;
  /** How many numbers are not finite. */
  oddities: f64;
}

const RECENT_SLOTS: u32 = 4096;
/** Hashes that were listed lately, so that a column of few values lists each about once per call. */
const RECENT = memory.data(RECENT_SLOTS * 8, 8);

export function heapBase(): usize {
  return __heap_base;
}

function scramble(word: u64): u64 {
  word = (word ^ (word >> 32) ^ 0x2545f4914f6cdd1d) * 0xd6e8feb86659fd93;
  word = (word ^ (word >> 32)) * 0xd6e8feb86659fd93;
  return word ^ (word >> 32);
}

/** Branch-free for: if it is sampled and not recent, append it. Gives the list's new end. */
function list(hash: u64, level: u32, end: usize): usize {
  const slot = RECENT + <usize>(hash >> 52) * 8;
  const isNew = <u32>(clz(<u32>hash) >= level) & <u32>(load<u64>(slot) !== hash);
  store<u64>(slot, hash);
  store<u64>(end, hash);
  return end + isNew * 8;
}

export function surveyNumbers(values: usize, rows: u32, level: u32, survey: Survey, hashes: usize): u32 {
  memory.fill(RECENT, 0, RECENT_SLOTS * 8);
  let end = hashes;
  let least = Infinity;
  let most = -Infinity;
  let oddities: u32 = 0;
  for (const stop = values + rows * 8; values < stop; values += 8) {
    // Adding 0 turns -0 into 0.
    const value = load<f64>(values) + 0;
    if (value < least) least = value;
    if (value > most) most = value;
    oddities += <u32>!isFinite(value);
    end = list(scramble(reinterpret<u64>(value)), level, end);
  }
  survey.min = least;
  survey.max = most;
  survey.oddities = oddities;
  return <u32>(end - hashes) / 8;
}

export function countBins(values: usize, rows: u32, scale: f64, nudge: f64, first: f64, counts: usize): void {
  for (const stop = values + rows * 8; values < stop; values += 8) {
    const count = counts + <u32>(<i32>(floor(load<f64>(values) * scale + nudge) - first)) * 8;
    store<f64>(count, load<f64>(count) + 1);
  }
}

function hashText(start: usize, length: u32): u64 {
  let hash: u64 = length;
  for (; length >= 8; start += 8, length -= 8) hash = scramble(hash) + load<u64>(start);
  return scramble(scramble(hash) + (load<u64>(start) & ~(u64.MAX_VALUE << (length * 8))));
}

function isBefore(text: usize, offsets: usize, a: u32, b: u32): bool {
  const aStart = load<u32>(offsets + a * 4);
  const bStart = load<u32>(offsets + b * 4);
  const aLength = load<u32>(offsets + a * 4, 4) - aStart;
  const bLength = load<u32>(offsets + b * 4, 4) - bStart;
  const order = memory.compare(text + aStart, text + bStart, min(aLength, bLength));
  return order === 0 ? aLength < bLength : order < 0;
}

/** Looks at the entries that some row uses. With none, `min` is -1. */
export function surveyEntries(
  text: usize,
  offsets: usize,
  uses: usize,
  entries: u32,
  level: u32,
  survey: Survey,
  hashes: usize,
): u32 {
  memory.fill(RECENT, 0, RECENT_SLOTS * 8);
  let end = hashes;
  let least = -1;
  let most = -1;
  for (let code: u32 = 0; code < entries; code++) {
    if (load<u32>(uses + code * 4) === 0) continue;
    const start = load<u32>(offsets + code * 4);
    end = list(hashText(text + start, load<u32>(offsets + code * 4, 4) - start), level, end);
    if (least < 0 || isBefore(text, offsets, code, least)) least = code;
    if (most < 0 || isBefore(text, offsets, most, code)) most = code;
  }
  survey.min = least;
  survey.max = most;
  return <u32>(end - hashes) / 8;
}
