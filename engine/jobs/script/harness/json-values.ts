import type { Json } from './protocol.ts';

export const DEEPEST = 100;

// Roughly the memory of any value, and what text and an array or object take beyond that.
export const VALUE_BYTES = 16;
export const TEXT_BYTES = 16;
export const CONTAINER_BYTES = 64;

function notJson(value: unknown, role: string): never {
  const isObject = typeof value === 'object' && value !== null;
  const kind = isObject ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
  const shown = kind === 'undefined' || kind === 'number' ? String(value) : `a ${kind}`;
  throw new TypeError(`${role} must be JSON, which ${shown} is not.`);
}

/**
 * Copies what a script emits, so that it may go on changing its own object, and refuses what JSON
 * would silently turn into something else, such as a Set or NaN.
 */
export class JsonCopier {
  /** Roughly the memory of all the copies so far. */
  bytes = 0;

  constructor(
    private readonly role: string,
    private readonly options: { sortsNames?: boolean; nullForNaN?: boolean } = {},
  ) {}

  copy(value: unknown, depth = 0): Json {
    this.bytes += VALUE_BYTES;
    if (typeof value === 'number') {
      if (value - value === 0) return value + 0;
      return this.options.nullForNaN ? null : notJson(value, this.role);
    }
    if (typeof value === 'string') {
      this.bytes += TEXT_BYTES + value.length;
      return value;
    }
    if (value === null || typeof value === 'boolean') return value;
    if (typeof value !== 'object') notJson(value, this.role);
    if (depth > DEEPEST) throw new TypeError(`${this.role} holds itself, or is nested too deeply.`);
    this.bytes += CONTAINER_BYTES;
    if (!Array.isArray(value)) return this.copyObject(value as Record<string, unknown>, depth + 1);
    const items: Json[] = [];
    for (let i = 0; i < value.length; i++) items.push(this.copy(value[i] ?? null, depth + 1));
    return items;
  }

  private copyObject(object: Record<string, unknown>, depth: number): Json {
    if (typeof object.toJSON === 'function') {
      return this.copy((object.toJSON as () => unknown)(), depth);
    }
    if (Symbol.toStringTag in object) notJson(object, this.role);
    const names = Object.keys(object);
    if (this.options.sortsNames) names.sort();
    let copy: Record<string, Json> = {};
    for (const name of names) {
      const member = this.copy(object[name] ?? null, depth);
      // Assigning to this one name would set the prototype.
      if (name === '__proto__') copy = { ...copy, [name]: member };
      else copy[name] = member;
    }
    return copy;
  }
}
