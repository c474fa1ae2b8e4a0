// A file's schema as a tree of the engine's types. Each leaf is stored with two levels for each value:
// the definition level says how much of its path is present, and the repetition level which list goes on.
import { arrayOf, mapOf, structOf, type SqlType } from '../../../model/sql-type.ts';
import { DEEPEST_NESTING, TooDeep } from '../../typed/nesting.ts';
import { distinctNames } from '../../typed/names.ts';
import { check } from './bytes.ts';
import { leafTypeOf, type LeafType } from './leaf-types.ts';
import type { Struct } from './thrift.ts';

interface Levels {
  /** The definition level from which there is a value and not a null. */
  defined: number;
  /** The definition level from which the innermost list around it has an item. */
  listed: number;
  /** The repetition level of that list. */
  repeats: number;
}

export type Leaf = Levels & LeafType & { kind: 'leaf'; index: number };

export type SchemaNode =
  | Leaf
  | (Levels & { kind: 'list'; type: SqlType; item: SchemaNode })
  | (Levels & { kind: 'struct'; type: SqlType; fields: SchemaNode[] });

export interface FileColumn {
  name: string;
  node: SchemaNode;
}

interface Element {
  own: Struct;
  name: string;
  children: Element[];
  /** Its place among the leaves, or -1. */
  leaf: number;
}

const [OPTIONAL, REPEATED] = [1, 2];

function treeOf(elements: Struct[]): Element {
  let [next, leaves] = [0, 0];
  function read(depth: number): Element {
    // A list takes two elements.
    if (depth > DEEPEST_NESTING * 2 + 1) throw new TooDeep();
    const own = elements[next++];
    check(own !== undefined, 'its schema ends too soon');
    const count = own.number(5) ?? 0;
    const isLeaf = depth > 0 && count === 0 && own.number(1) !== undefined;
    const children: Element[] = [];
    while (children.length < count) children.push(read(depth + 1));
    return { own, name: own.text(4) ?? '', children, leaf: isLeaf ? leaves++ : -1 };
  }
  return read(0);
}

const hasLeaves = (element: Element): boolean =>
  element.leaf >= 0 || element.children.some(hasLeaves);

const inList = ({ defined, repeats }: Levels): Levels => ({
  defined: defined + 1,
  listed: defined + 1,
  repeats: repeats + 1,
});

function listOf(item: SchemaNode, levels: Levels, type: SqlType = arrayOf(item.type)): SchemaNode {
  return { ...levels, kind: 'list', type, item };
}

function columnsOf({ children }: Element, levels: Levels, depth: number): FileColumn[] {
  const stored = children.filter(hasLeaves);
  return distinctNames(stored).map((name, i) => ({
    name,
    node: fieldNode(stored[i]!, levels, depth),
  }));
}

function structNode(element: Element, levels: Levels, depth: number): SchemaNode {
  const columns = columnsOf(element, levels, depth + 1);
  const type = structOf(columns.map(({ name, node }) => ({ name, type: node.type })));
  return { ...levels, kind: 'struct', type, fields: columns.map(({ node }) => node) };
}

/** An element's value, leaving aside whether it is optional or repeated. */
function valueNode(element: Element, levels: Levels, depth: number): SchemaNode {
  if (depth > DEEPEST_NESTING) throw new TooDeep();
  const { own, children, leaf } = element;
  if (leaf >= 0) return { ...levels, ...leafTypeOf(own), kind: 'leaf', index: leaf };
  const [inner] = children as [Element];
  const [converted, logical] = [own.number(6), own.struct(10).member];
  if (children.length !== 1 || inner.own.number(3) !== REPEATED)
    return structNode(element, levels, depth);

  const isMap = converted === 1 || converted === 2 || logical === 2;
  if (isMap && inner.children.filter(hasLeaves).length === 2) {
    const [key, value] = columnsOf(inner, inList(levels), depth + 1).map(({ node }) => node);
    const fields = [key!, value!];
    const entry: SchemaNode = { ...inList(levels), kind: 'struct', type: 'void', fields };
    return listOf(entry, levels, mapOf(key!.type, value!.type));
  }
  if (!isMap && converted !== 3 && logical !== 3) return structNode(element, levels, depth);
  // Older writers repeat the item itself, where newer ones repeat a group around it.
  const isItem =
    inner.children.length !== 1 ||
    inner.children[0]!.own.number(3) === REPEATED ||
    inner.name === 'array' ||
    inner.name === `${element.name}_tuple`;
  const item = isItem
    ? valueNode(inner, inList(levels), depth + 1)
    : fieldNode(inner.children[0]!, inList(levels), depth + 1);
  return listOf(item, levels);
}

function fieldNode(element: Element, levels: Levels, depth: number): SchemaNode {
  const repetition = element.own.number(3);
  if (repetition === REPEATED) return listOf(valueNode(element, inList(levels), depth + 1), levels);
  const defined = levels.defined + Number(repetition === OPTIONAL);
  return valueNode(element, { ...levels, defined }, depth);
}

export function readSchema(elements: Struct[]): FileColumn[] {
  return columnsOf(treeOf(elements), { defined: 0, listed: 0, repeats: 0 }, 0);
}

export function leavesOf(node: SchemaNode): Leaf[] {
  if (node.kind === 'leaf') return [node];
  return node.kind === 'list' ? leavesOf(node.item) : node.fields.flatMap(leavesOf);
}
