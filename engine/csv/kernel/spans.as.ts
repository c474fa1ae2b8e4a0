// A span is two addresses: where a value starts and where it ends, without quotes or line end.

const CR: u8 = 13;
const SPACE: u8 = 32;

/** The spans of one field of each record. `quote` is -1 if the block has no quotes. */
export function cutSpans(
  separators: usize,
  rows: u32,
  width: u32,
  field: u32,
  quote: i32,
  endsInReturn: bool,
  spans: usize,
): void {
  const stride = width * 4;
  const stop = spans + rows * 8;
  let slot = separators + field * 4 - 4;
  if (quote < 0 && !endsInReturn) {
    for (; spans < stop; spans += 8, slot += stride) store<u64>(spans, load<u64>(slot) + 1);
    return;
  }
  for (; spans < stop; spans += 8, slot += stride) {
    const start = load<u32>(slot) + 1;
    let end = load<u32>(slot, 4);
    if (endsInReturn) end -= <u32>(load<u8>(end - 1) === CR);
    const quoted = <u32>(<i32>load<u8>(start) === quote);
    store<u32>(spans, start + quoted);
    store<u32>(spans, end - quoted, 4);
  }
}

/** Takes the spaces off both ends of the spans that were not quoted. */
export function trimSpans(spans: usize, rows: u32, quote: i32): void {
  for (const stop = spans + rows * 8; spans < stop; spans += 8) {
    let start = load<u32>(spans);
    let end = load<u32>(spans, 4);
    if (<i32>load<u8>(start - 1) === quote) continue;
    while (start < end && load<u8>(start) === SPACE) start++;
    while (start < end && load<u8>(end - 1) === SPACE) end--;
    store<u32>(spans, start);
    store<u32>(spans, end, 4);
  }
}

/** Makes each doubled quote in a quoted field a single one, in place. */
export function unescapeSpans(spans: usize, rows: u32, quote: u8): void {
  const quotes = i8x16.splat(quote);
  for (const stop = spans + rows * 8; spans < stop; spans += 8) {
    let from = load<u32>(spans);
    const end = load<u32>(spans, 4);
    if (load<u8>(from - 1) !== quote) continue;
    let found = 0;
    while (from < end && !(found = i8x16.bitmask(i8x16.eq(v128.load(from), quotes)))) from += 16;
    from += ctz(found);
    if (from >= end) continue;
    let to = from;
    while (from < end) {
      const byte = load<u8>(from);
      store<u8>(to++, byte);
      from += 1 + <u32>(byte === quote);
    }
    store<u32>(spans, to, 4);
  }
}
