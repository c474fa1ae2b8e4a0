// Walks records beside a tree of their places. Each function gives where its value ends, or 0 if it
// cannot take it. The block ends in a zero, at which every loop stops.
import { checked } from '../../../../kernels/span.as';
import { asDouble, asLong, hasEscapes, numberKind, QUOTE, skipString, takeNumber, unescape } from './scalars.as';
import { Layout, Output, Seen, Stop } from './shared.as';

const LINE_FEED = 0x0a;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const NULL = 0x6c6c756e;
const TRUE = 0x65757274;
const ALSE = 0x65736c61;

/** One place in the records. An address of 0 is none. */
@unmanaged
class KnownPlace {
  seen: u32;
  output: u32;
  /** Its key as it is written, with the quotes. */
  key: u32;
  keyLength: u32;
  /** Its fields, which `sibling` links. */
  child: u32;
  sibling: u32;
  /** The fields that last came first in it, and after it. */
  first: u32;
  next: u32;
  /** The place of an array's items, and of a map's values. */
  item: u32;
  entry: u32;
  /** The number of the last object that had this field. */
  owner: u32;
  values: u32;
  nulls: u32;
  /** Of a list or a map: its items so far, and the room for them. A map's keys are spans. */
  count: u32;
  room: u32;
  keys: u32;
}

@unmanaged
class RecordCursor {
  /** The start of the first record that has not been taken. */
  at: u32;
  rows: u32;
  room: u32;
  objects: u32;
}

let isLines = false;
let isFull = false;
let objects: u32 = 0;

// @ts-expect-error: a decorator of AssemblyScript
@inline
function placeAt(address: usize): KnownPlace {
  return changetype<KnownPlace>(address);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function skipBlanks(at: usize): usize {
  for (let byte: u8; (byte = load<u8>(checked(at))) <= 32; at++) {
    if (byte !== 32 && byte !== 9 && byte !== 13 && (byte !== LINE_FEED || isLines)) break;
  }
  return at;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function put<T>(place: KnownPlace, row: u32, value: T): void {
  store<u8>(checked(place.nulls + row), 0);
  store<T>(checked(place.values + row * sizeof<T>()), value);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function spanOf(start: usize, end: usize): u64 {
  return <u64>start | (<u64>end << 32);
}

/** The contents of the string that was skipped last. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function contents(start: usize, end: usize): u64 {
  return spanOf(start + 1, hasEscapes ? unescape(start + 1, end - 1) : end - 1);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function takeValue(at: usize, place: KnownPlace, row: u32): usize {
  const byte = load<u8>(at);
  const output = place.output;
  let end: usize = 0;
  let kind: u32 = Seen.Text;
  if (byte === QUOTE) {
    end = skipString(at + 1);
    if (end && output === Output.Text) put<u64>(place, row, contents(at, end));
    return place.seen & kind ? end : 0;
  }
  if (byte <= 0x39) {
    end = takeNumber(at, output === Output.Double);
    kind = numberKind;
    if (output === Output.Long) put<i64>(place, row, asLong);
    else if (output === Output.Double) {
      if (isNaN(asDouble)) return 0;
      put<f64>(place, row, asDouble);
    }
    // A shape can outgrow the type that its column is being read in.
    if (output === Output.Long && kind === Seen.Fraction) return 0;
  } else if (byte === OPEN_OBJECT) {
    end = takeObject(at, place, row);
    kind = Seen.Object;
  } else if (byte === OPEN_ARRAY) {
    end = takeArray(at, place, row);
    kind = Seen.Array;
  } else {
    if (load<u32>(at) === NULL) return at + 4;
    const isTrue = load<u32>(at) === TRUE;
    end = isTrue ? at + 4 : byte === 0x66 && load<u32>(at, 1) === ALSE ? at + 5 : 0;
    kind = Seen.Boolean;
    if (output === Output.Boolean) put<u8>(place, row, <u8>isTrue);
  }
  if (end && output === Output.Text) put<u64>(place, row, spanOf(at, end));
  return place.seen & kind ? end : 0;
}

/** An array's items, or a map's entries. `at` is at the first. */
function takeItems(at: usize, place: KnownPlace, row: u32, isMap: bool): usize {
  const inner = placeAt(isMap ? place.entry : place.item);
  if (!changetype<usize>(inner)) return 0;
  const isKept = place.output === (isMap ? Output.Map : Output.List);
  const before = place.count;
  while (true) {
    if (isKept && (isFull = place.count === place.room)) return 0;
    const item = isKept ? place.count++ : 0;
    if (isMap) {
      const end = load<u8>(at) === QUOTE ? skipString(at + 1) : 0;
      if (!end) return 0;
      if (isKept) store<u64>(checked(place.keys + item * 8), contents(at, end));
      at = skipBlanks(end);
      if (load<u8>(at) !== COLON) return 0;
      at = skipBlanks(at + 1);
    }
    if (!(at = takeValue(at, inner, item))) return 0;
    at = skipBlanks(at);
    if (load<u8>(at) !== COMMA) break;
    at = skipBlanks(at + 1);
  }
  if (isKept) put<u32>(place, row, place.count - before);
  return load<u8>(at) === (isMap ? CLOSE_OBJECT : CLOSE_ARRAY) ? at + 1 : 0;
}

function takeArray(at: usize, place: KnownPlace, row: u32): usize {
  at = skipBlanks(at + 1);
  if (load<u8>(at) !== CLOSE_ARRAY) return takeItems(at, place, row, false);
  if (place.output === Output.List) put<u32>(place, row, 0);
  return at + 1;
}

/** No key has a zero, so this stops at the end of the block. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function hasKey(at: usize, field: KnownPlace): bool {
  let same: u32 = 0;
  for (let more: u32 = 16; more === 16 && same < field.keyLength; same += more) {
    more = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + same), v128.load(field.key + same))));
  }
  return same >= field.keyLength;
}

function takeObject(at: usize, place: KnownPlace, row: u32): usize {
  if (place.output === Output.Struct) store<u8>(checked(place.nulls + row), 0);
  at = skipBlanks(at + 1);
  if (load<u8>(at) === CLOSE_OBJECT) {
    if (place.output === Output.Map) put<u32>(place, row, 0);
    return at + 1;
  }
  if (!place.child) return takeItems(at, place, row, true);
  const owner = ++objects;
  // Keys mostly come in the order that they had in the last object.
  let guess = changetype<usize>(place) + offsetof<KnownPlace>('first');
  while (true) {
    let address = load<u32>(guess);
    if (!address || !hasKey(at, placeAt(address))) {
      for (address = place.child; address && !hasKey(at, placeAt(address)); ) address = placeAt(address).sibling;
      if (!address) return 0;
      store<u32>(guess, address);
    }
    const field = placeAt(address);
    at = skipBlanks(at + field.keyLength);
    if (field.owner === owner || load<u8>(at) !== COLON) return 0;
    field.owner = owner;
    if (!(at = takeValue(skipBlanks(at + 1), field, row))) return 0;
    at = skipBlanks(at);
    if (load<u8>(at) !== COMMA) return load<u8>(at) === CLOSE_OBJECT ? at + 1 : 0;
    at = skipBlanks(at + 1);
    guess = address + offsetof<KnownPlace>('next');
  }
}

/** Past the comma or to the end of the line that has to follow a record. */
function takeEnding(at: usize, end: usize, layout: Layout, isFinal: bool): usize {
  at = skipBlanks(at);
  if (at >= end || layout === Layout.Values) return at;
  if (layout === Layout.Lines) return load<u8>(at) === LINE_FEED ? at : 0;
  if (load<u8>(at) !== COMMA) return 0;
  at = skipBlanks(at + 1);
  return isFinal && at >= end ? 0 : at;
}

/** A record at which it stops may have been partly written, and its strings unescaped in place. */
export function takeRecords(cursor: RecordCursor, end: usize, root: KnownPlace, layout: Layout, isFinal: bool): Stop {
  isLines = layout === Layout.Lines;
  isFull = false;
  objects = cursor.objects;
  while (true) {
    let at = skipBlanks(cursor.at);
    while (load<u8>(at) === LINE_FEED) at = skipBlanks(at + 1);
    cursor.at = <u32>at;
    if (at >= end) return Stop.EndOfBlock;
    if (cursor.rows === cursor.room) return Stop.Full;
    at = load<u8>(at) === OPEN_OBJECT && root.seen & Seen.Object ? takeObject(at, root, cursor.rows) : 0;
    cursor.objects = objects;
    if (at) at = takeEnding(at, end, layout, isFinal);
    if (!at) return isFull ? Stop.Full : Stop.Unexpected;
    cursor.at = <u32>at;
    cursor.rows++;
  }
}
