// What has been seen at one place in a file's records, and the type that follows. Shapes merge, so
// the type does not depend on how a file is split.
import { arrayOf, decimalOf, mapOf, structOf, type SqlType } from '../../../model/sql-type.ts';
import { distinctNames } from '../../typed/names.ts';
import { Seen } from './kernel/shared.as.ts';

export interface Shape {
  seen: number;
  /** In the order in which they first came. */
  fields?: [key: string, shape: Shape][];
  /** In place of `fields`, where the keys are too many to be names. */
  entry?: Shape;
  item?: Shape;
}

/** An object inside a record is a map once it has had more keys than this. */
export const MOST_FIELDS = 500;

export const NOTHING: Shape = { seen: 0 };

const isOnly = (seen: number, kind: number) => seen === kind;

const NUMBERS = Seen.Integer | Seen.Long | Seen.Wide | Seen.Fraction;

export function mergeShapes(a: Shape, b: Shape, mostFields = MOST_FIELDS): Shape {
  const either = (x?: Shape, y?: Shape) => (x && y ? mergeShapes(x, y) : (x ?? y));
  const fields = new Map(a.fields);
  for (const [key, shape] of b.fields ?? []) fields.set(key, either(fields.get(key), shape)!);
  const merged = { seen: a.seen | b.seen, item: either(a.item, b.item) };
  if (!a.entry && !b.entry && fields.size <= mostFields) return { ...merged, fields: [...fields] };
  let entry = either(a.entry, b.entry);
  for (const shape of fields.values()) entry = either(entry, shape);
  return { ...merged, entry };
}

/** Whether no type but text holds all of its values exactly. */
function isMixed({ seen }: Shape): boolean {
  if (seen & ~NUMBERS) return (seen & (seen - 1)) !== 0;
  return (seen & Seen.Fraction) !== 0 && (seen & (Seen.Long | Seen.Wide)) !== 0;
}

export const namesOf = ({ fields = [] }: Shape) =>
  distinctNames(fields.map(([key], i) => ({ name: key || `column_${i + 1}` })));

export function typeOfShape(shape: Shape): SqlType {
  const { seen, fields = [], entry, item = NOTHING } = shape;
  if (seen === 0 || isOnly(seen, Seen.Text) || isMixed(shape)) return 'text';
  if (isOnly(seen, Seen.Boolean)) return 'boolean';
  if (isOnly(seen, Seen.Array)) return arrayOf(typeOfShape(item));
  if (!isOnly(seen, Seen.Object))
    return seen & Seen.Fraction ? 'number' : seen & Seen.Wide ? decimalOf(38, 0) : 'integer';
  if (fields.length === 0) return mapOf('text', typeOfShape(entry ?? NOTHING));
  return structOf(namesOf(shape).map((name, i) => ({ name, type: typeOfShape(fields[i]![1]) })));
}

/** Objects that were only ever empty have a map's type too, but are not yet read as one. */
export function countMaps({ fields = [], entry, item }: Shape): number {
  const inner = [...fields.map(([, field]) => field), entry, item];
  return inner.reduce((count, shape) => count + (shape ? countMaps(shape) : 0), entry ? 1 : 0);
}

const WORDS = [
  [Seen.Text, 'text'],
  [Seen.Boolean, 'booleans'],
  [NUMBERS, 'numbers'],
  [Seen.Object, 'objects'],
  [Seen.Array, 'arrays'],
] as const;

/** The places in a column that are text for want of another type, and what each holds. */
export function mixedPlaces(shape: Shape, path: string): { path: string; holds: string }[] {
  const { seen, fields = [], entry, item } = shape;
  if (isMixed(shape)) {
    const words = WORDS.filter(([kinds]) => seen & kinds).map(([, word]) => word);
    const holds = words.length > 1 ? words : ['fractions', 'integers that a double would round'];
    return [{ path, holds: holds.join(' and ') }];
  }
  return [
    ...fields.flatMap(([key, field]) => mixedPlaces(field, `${path}.${key}`)),
    ...[entry, item].flatMap((inner) => (inner ? mixedPlaces(inner, `${path}[]`) : [])),
  ];
}
