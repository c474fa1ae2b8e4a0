// Groups a mapper's pairs by key. A key is three words (see short-text.ts), and a value is one.

/** As it waits, `last` is a pair's value. In the table, it is how many values the key has. */
@unmanaged
class Entry {
  a: u32;
  b: u32;
  c: u32;
  last: u32;
}

@unmanaged
class Pair {
  key: u32;
  value: u32;
}

const FIRST_SLOTS: u32 = 1024;
const TOUCHED_AT_ONCE: u32 = 256;
const TOUCHED = memory.data(TOUCHED_AT_ONCE * 4, 4);

/** Each holds the address of an entry, or 0. */
let slots: usize = 0;
let mask: u32 = 0;
/** The distinct keys, in the order they came. */
let entries: usize = 0;
let keyCount: u32 = 0;
let pairs: usize = 0;
let pairCount: u32 = 0;

export function heapBase(): usize {
  return __heap_base;
}

function entryAt(all: usize, index: u32): Entry {
  return changetype<Entry>(all + index * offsetof<Entry>());
}

function pairAt(index: u32): Pair {
  return changetype<Pair>(pairs + index * offsetof<Pair>());
}

function firstSlot(key: Entry): u32 {
  const mixed = (key.a * 0x9e3779b1) ^ (key.b * 0x85ebca6b) ^ (key.c * 0xc2b2ae35);
  return (((mixed ^ (mixed >> 15)) * 0x7feb352d) >> 8) & mask;
}

/** The address of the slot that has the key, or else of the empty one for it. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function find(key: Entry): usize {
  let slot = firstSlot(key);
  for (; load<u32>(slots + slot * 4) !== 0; slot = (slot + 1) & mask) {
    const entry = changetype<Entry>(load<u32>(slots + slot * 4));
    if (((entry.a ^ key.a) | (entry.b ^ key.b) | (entry.c ^ key.c)) === 0) break;
  }
  return slots + slot * 4;
}

function resize(count: u32): void {
  mask = count - 1;
  memory.fill(slots, 0, count * 4);
  for (let i: u32 = 0; i < keyCount; i++) {
    store<u32>(find(entryAt(entries, i)), changetype<u32>(entryAt(entries, i)));
  }
}

/** Starts an empty table. There must be room for four slots to a key, and for `FIRST_SLOTS`. */
export function open(slotRoom: usize, entryRoom: usize, pairRoom: usize): void {
  slots = slotRoom;
  entries = entryRoom;
  pairs = pairRoom;
  keyCount = pairCount = 0;
  resize(FIRST_SLOTS);
}

/** Reads what `find` will, in loops so short that their cache misses overlap. */
function touch(waiting: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u32>(TOUCHED + i * 4, firstSlot(entryAt(waiting, i)));
  for (let at = TOUCHED; at < TOUCHED + count * 4; at += 4) store<u32>(at, load<u32>(slots + load<u32>(at) * 4));
  for (let at = TOUCHED; at < TOUCHED + count * 4; at += 4) store<u32>(at, load<u32>(load<u32>(at)));
}

function append(key: Entry, slot: usize): Entry {
  const entry = entryAt(entries, keyCount++);
  entry.a = key.a;
  entry.b = key.b;
  entry.c = key.c;
  entry.last = 0;
  store<u32>(slot, changetype<u32>(entry));
  if (keyCount * 2 > mask) resize((mask + 1) * 2);
  return entry;
}

/** Takes in waiting pairs, and gives how many distinct keys there now are. */
export function addPairs(waiting: usize, count: u32): u32 {
  for (let i: u32 = 0; i < count; i++) {
    const given = entryAt(waiting, i);
    if (i % TOUCHED_AT_ONCE === 0) touch(changetype<usize>(given), min(count - i, TOUCHED_AT_ONCE));
    const slot = find(given);
    const entry = load<u32>(slot) !== 0 ? changetype<Entry>(load<u32>(slot)) : append(given, slot);
    entry.last++;
    const pair = pairAt(pairCount++);
    pair.key = <u32>(changetype<usize>(entry) - entries) / offsetof<Entry>();
    pair.value = given.last;
  }
  return keyCount;
}

/** A counting sort of the values by key. Leaves in `ends` where each key's values end. */
export function groupValues(ends: usize, grouped: usize): void {
  for (let key: u32 = 0, start: u32 = 0; key < keyCount; start += entryAt(entries, key++).last) {
    store<u32>(ends + key * 4, start);
  }
  for (let i: u32 = 0; i < pairCount; i++) {
    const end = ends + pairAt(i).key * 4;
    const place = load<u32>(end);
    store<u32>(grouped + place * 4, pairAt(i).value);
    store<u32>(end, place + 1);
  }
}
