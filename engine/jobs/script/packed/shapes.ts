import type { Row } from '../harness/protocol.ts';
import { canHaveCode, objectMaker, withNames } from './object-code.ts';
import type { PackedValues } from './packed-values.ts';

/** The objects that have certain names, in a certain order. */
interface Shape {
  number: number;
  names: string[];
  pack(values: PackedValues, at: number, object: object, depth: number): void;
  unpack(values: PackedValues, at: number): Row;
}

/** A script has a few kinds of record. Past these, its names are likely to be data. */
const MOST_SHAPES = 16;

function createShape(number: number, names: string[]): Shape {
  const steps = names.map((_, i) => `values.packAt(at + ${i}, object[name${i}], depth);`);
  const pack = withNames(names, `(values, at, object, depth) => { ${steps.join('\n')} }`);
  const unpack = objectMaker(names, (i) => `source.unpack(source.words.items[at + ${i}])`);
  return { number, names, pack: pack as Shape['pack'], unpack };
}

function areSame(a: string[], b: string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The shapes of the values that one script emits. */
export class Shapes {
  readonly all: Shape[] = [];

  /** Undefined for an object that is not worth code of its own. */
  of(object: object): Shape | undefined {
    const { all } = this;
    const names = Object.keys(object);
    for (let i = 0; i < all.length; i++) if (areSame(all[i]!.names, names)) return all[i];
    if (all.length === MOST_SHAPES || !canHaveCode(names)) return undefined;
    all.push(createShape(all.length, names));
    return all.at(-1);
  }
}
