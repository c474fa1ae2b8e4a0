// Cuts rows of text into tokens at a set of ASCII bytes, 64 bytes at a time.

/**
 * One bit for each of 16 bytes that is in the set. A byte's low half picks a byte of `set`, and its
 * high half a bit of that; past ASCII there is no such bit.
 */
function members(at: usize, set: v128): u64 {
  const bytes = v128.load(at);
  const candidates = i8x16.swizzle(set, v128.and(bytes, i8x16.splat(15)));
  const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const bits = i8x16.swizzle(powers, i8x16.shr_u(bytes, 4));
  return <u64>i8x16.bitmask(i8x16.ne(v128.and(candidates, bits), i8x16.splat(0)));
}

/** Copies whole vectors, so it may overrun by up to 16 bytes. */
function copy(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let i: usize = 16; i < length; i += 16) v128.store(to + i, v128.load(from + i));
}

/**
 * `offsets` holds rows + 1 positions in `text`, and each is replaced by the number of tokens before
 * it. The tokens go end to end to `tokens`, and their offsets to `tokenOffsets`.
 */
export function split(
  text: usize,
  offsets: usize,
  rows: i32,
  setAddress: usize,
  joinsRuns: bool,
  tokens: usize,
  tokenOffsets: usize,
): i32 {
  const set = v128.load(setAddress);
  let end = text;
  let size: usize = 0;
  let count = 0;
  store<i32>(tokenOffsets, 0);
  for (let row = 1; row <= rows; row++) {
    const start = end;
    end = text + load<u32>(offsets + (row << 2));
    let token = start;
    for (let block = start; block < end; block += 64) {
      let separators =
        members(block, set) |
        (members(block + 16, set) << 16) |
        (members(block + 32, set) << 32) |
        (members(block + 48, set) << 48);
      separators &= <u64>-1 >> (64 - <u64>min(end - block, <usize>64));
      for (; separators !== 0; separators &= separators - 1) {
        const at = block + <usize>ctz(separators);
        copy(tokens + size, token, at - token);
        size += at - token;
        store<u32>(tokenOffsets + (count << 2), size, 4);
        // Within a run of separators, the empty token just written is written over.
        count += 1 - (i32(joinsRuns) & i32(at === token) & i32(at !== start));
        token = at + 1;
      }
    }
    copy(tokens + size, token, end - token);
    size += end - token;
    store<u32>(tokenOffsets + (++count << 2), size);
    store<i32>(offsets + (row << 2), count);
  }
  return count;
}
