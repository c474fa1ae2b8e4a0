// Numbers keys from 0, in the order of their first coming. Each kind of key has the quickest way to it.
import { keyText } from './keys.ts';

const FIRST_SLOTS = 64;
/** Longer text is hashed sooner by V8 itself. */
const LONGEST_HASHED = 24;
const [FNV_OFFSET, FNV_PRIME] = [0x811c9dc5 | 0, 0x01000193];

export class KeyTable {
  readonly keys: unknown[] = [];
  /** For some whole numbers, one more than their number. Hot loops look here, or in `primitives`, first. */
  direct = new Int32Array(0);
  readonly primitives = new Map<unknown, number>();
  private readonly composites = new Map<string, number>();
  /**
   * For short text: a hash and one more than its number, in turn, with linear probing. A `Map` would
   * leave compiled code to hash each new string, and read every key in its chain.
   */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private texts = 0;

  constructor(
    /** Whole numbers below this are looked up in an array. */
    private readonly mostDirect: number,
    private readonly hashesText: boolean,
  ) {}

  /** A new key gets the number `keys.length - 1`. */
  numberOf(key: unknown): number {
    if (typeof key === 'number') {
      if (key >>> 0 === key && (key < this.direct.length || this.grow(key)))
        return (this.direct[key] ||= this.keys.push(key)) - 1;
    } else if (this.isHashed(key)) {
      const hash = hashOfText(key);
      const at = this.slotOf(key, hash);
      return (this.slots[at + 1] || this.addText(key, hash, at)) - 1;
    }
    const known: Map<unknown, number> = isPrimitive(key) ? this.primitives : this.composites;
    const name = known === this.primitives ? key : keyText(key);
    let number = known.get(name);
    if (number === undefined) known.set(name, (number = this.keys.push(key) - 1));
    return number;
  }

  /** Gives -1 for a key that it lacks. */
  find(key: unknown): number {
    if (typeof key === 'number' && key >>> 0 === key && key < this.direct.length)
      return this.direct[key]! - 1;
    if (this.isHashed(key)) return this.slots[this.slotOf(key, hashOfText(key)) + 1]! - 1;
    return (isPrimitive(key) ? this.primitives.get(key) : this.composites.get(keyText(key))) ?? -1;
  }

  /** What it takes up, but for the keys themselves. */
  get bytes(): number {
    const { keys, texts, primitives, composites } = this;
    return 12 * keys.length + 32 * texts + 64 * primitives.size + 128 * composites.size;
  }

  clear(): void {
    this.keys.length = this.texts = 0;
    this.direct.fill(0);
    this.slots.fill(0);
    this.primitives.clear();
    this.composites.clear();
  }

  private isHashed(key: unknown): key is string {
    return this.hashesText && typeof key === 'string' && key.length <= LONGEST_HASHED;
  }

  /** The key's slot, or else the free one that it would take. */
  private slotOf(key: string, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at + 1] !== 0 && (slots[at] !== hash || keys[slots[at + 1]! - 1] !== key))
      at = (at + 2) & mask;
    return at;
  }

  private addText(key: string, hash: number, at: number): number {
    this.slots[at] = hash;
    this.slots[at + 1] = this.keys.push(key);
    if (4 * ++this.texts > this.slots.length) this.slots = doubled(this.slots);
    return this.keys.length;
  }

  private grow(key: number): boolean {
    if (key >= this.mostDirect) return false;
    const larger = new Int32Array(Math.min(this.mostDirect, 2 * key + 64));
    larger.set(this.direct);
    this.direct = larger;
    return true;
  }
}

const isPrimitive = (key: unknown) =>
  (typeof key !== 'object' || key === null) && typeof key !== 'function';

function hashOfText(text: string): number {
  let hash = FNV_OFFSET;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), FNV_PRIME);
  return hash ^ (hash >>> 15);
}

function doubled(slots: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * slots.length);
  const mask = larger.length - 2;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let at = slots[from]! & mask;
    while (larger[at + 1] !== 0) at = (at + 2) & mask;
    larger[at] = slots[from]!;
    larger[at + 1] = slots[from + 1]!;
  }
  return larger;
}
