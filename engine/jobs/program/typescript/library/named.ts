// Values that every side has a copy of, such as `Math.sqrt` or an import, travel by name.
import { ProgramError, type Link } from './link.ts';

type Holder = Record<string, unknown>;
/** A module, or '' for the globals, and then a path of properties. */
export type Name = [module: string, ...path: string[]];

const GLOBALS = (
  'console Math JSON Object Array String Number Boolean BigInt Date Map Set RegExp parseInt parseFloat ' +
  'isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent Float64Array Int32Array'
).split(' ');

export class NamedValues {
  private readonly names = new Map<unknown, Name>();
  private readonly globals: Holder;

  constructor(private readonly link: Link) {
    const all = GLOBALS.map((name) => [name, (globalThis as Holder)[name]]);
    this.globals = { ...(Object.fromEntries(all) as Holder), console: link.console };
    for (const name of GLOBALS) this.learn(['', name]);
  }

  nameOf(value: unknown): Name | undefined {
    return this.names.get(value);
  }

  valueOf([module, ...path]: Name): unknown {
    let value = module === '' ? this.globals : this.link.require(module);
    for (const key of path) value = (value as Holder)[key];
    return value;
  }

  /** `name` is `*` for the whole module. */
  import(module: string, name: string): unknown {
    if (module === 'stagelight' && /^(Spark|StorageLevel|RDD)/.test(name)) {
      throw new ProgramError(
        `A program cannot use ${name} as a value. \`main\` is given its \`sc\`, and a storage level is text, such as 'MEMORY_ONLY'.`,
      );
    }
    const whole = this.link.require(module) as Holder;
    const isWhole = name === '*' || (name === 'default' && !('default' in whole));
    return this.learn(isWhole ? [module] : [module, name]);
  }

  private learn(name: Name): unknown {
    const value = this.valueOf(name);
    if (Object(value) !== value) return value;
    this.names.set(value, name);
    for (const [key, { value: member }] of Object.entries(Object.getOwnPropertyDescriptors(value)))
      if (typeof member === 'function' && !this.names.has(member))
        this.names.set(member, [...name, key]);
    return value;
  }
}
