// Cuts each leaf's pages into runs of whole rows, and builds structs and lists from their levels.
import {
  columnLength,
  isNested,
  rowArray,
  withRowArray,
  type Column,
  type FlatColumn,
} from '../../../columns/batch.ts';
import { concatColumns } from '../../../columns/concat.ts';
import { sliceColumn, takeColumn } from '../../../columns/select.ts';
import { Arena, cleared } from '../../../kernels/arena.ts';
import { sum } from '../../../model/statistics.ts';
import { check } from './bytes.ts';
import type { Entries, PageReader } from './pages.ts';
import { leavesOf, type Leaf, type SchemaNode } from './schema-tree.ts';

const MISMATCH = 'a column has more or fewer rows than its row group';
const MOST_BATCH_ENTRIES = 2 ** 27;

function slice(page: Entries, from: number, to: number): Entries {
  return {
    count: to - from,
    definitions: page.definitions?.subarray(from, to) ?? null,
    repetitions: page.repetitions?.subarray(from, to) ?? null,
    values: sliceColumn(page.values, from, to),
  };
}

function joinValues(pieces: Column[], arena: Arena): Column {
  const first = pieces[0]!;
  const dictionaries = new Set(pieces.map((piece) => piece.kind === 'text' && piece.dictionary));
  if (isNested(first) || dictionaries.size > 1) return concatColumns(pieces);
  const flags = (piece: Column) => piece.nulls ?? cleared(arena.octets(columnLength(piece)));
  const nulls = pieces.some((piece) => piece.nulls) ? arena.join(pieces.map(flags)) : null;
  return withRowArray(first, arena.join((pieces as FlatColumn[]).map(rowArray)), nulls);
}

function join(pieces: Entries[], { defined }: Leaf, arena: Arena): Entries {
  if (pieces.length === 1) return pieces[0]!;
  const count = sum(pieces, (piece) => piece.count);
  const levels = (kind: 'definitions' | 'repetitions') => {
    if (!pieces.some((piece) => piece[kind])) return null;
    const all = arena.ints(count).fill(defined);
    let at = 0;
    for (const piece of pieces) {
      all.set(piece[kind] ?? [], at);
      at += piece.count;
    }
    return all;
  };
  const values = joinValues(
    pieces.map((piece) => piece.values),
    arena,
  );
  return { count, definitions: levels('definitions'), repetitions: levels('repetitions'), values };
}

export class LeafCursor {
  private page: Entries | undefined;
  private at = 0;
  /** One for each page that the latest rows came from. The last is the current page's. */
  private readonly arenas: Arena[] = [];

  constructor(
    private readonly leaf: Leaf,
    private readonly pages: PageReader,
  ) {}

  /** The entries of the next rows, lent until the next call. A row of lists may go on in the next page. */
  take(rows: number, scratch: Arena): Entries {
    this.free(this.page && this.at < this.page.count ? 1 : 0);
    const pieces: Entries[] = [];
    let [left, entries] = [rows, 0];
    while (left > 0 || this.leaf.repeats > 0) {
      if (!this.page || this.at === this.page.count) this.turnPage();
      if (!this.page) break;
      const { count, repetitions } = this.page;
      let to = this.at;
      if (repetitions) {
        check(entries > 0 || repetitions[to] === 0, 'a list goes on that never began');
        for (; to < count && (left > 0 || repetitions[to] !== 0); to++)
          if (repetitions[to] === 0) left--;
      } else {
        to = Math.min(count, to + left);
        left -= to - this.at;
      }
      if (to > this.at) pieces.push(slice(this.page, this.at, to));
      check((entries += to - this.at) <= MOST_BATCH_ENTRIES, 'a list claims too many items');
      this.at = to;
      if (to < count) break;
    }
    check(left === 0, MISMATCH);
    return join(pieces, this.leaf, scratch);
  }

  /** Frees all but the last so many pages. */
  free(kept = 0): void {
    for (const arena of this.arenas.splice(0, this.arenas.length - kept)) arena.free();
  }

  checkEnded(): void {
    check(!this.page || this.at === this.page.count, MISMATCH);
  }

  private turnPage(): void {
    const arena = new Arena('scratch');
    this.arenas.push(arena);
    [this.page, this.at] = [this.pages.next(arena), 0];
  }
}

/** The entries at which a node's values start, or undefined if all do. */
function startsOf({ listed, repeats }: SchemaNode, entries: Entries): Int32Array | undefined {
  const { count, definitions, repetitions } = entries;
  if (!repetitions) return undefined;
  const starts = new Int32Array(count);
  let length = 0;
  for (let i = 0; i < count; i++)
    if (repetitions[i]! <= repeats && (!definitions || definitions[i]! >= listed))
      starts[length++] = i;
  return length === count ? undefined : starts.subarray(0, length);
}

function nullsOf(node: SchemaNode, { count, definitions }: Entries, starts?: Int32Array) {
  if (!definitions) return null;
  const nulls = new Uint8Array(starts?.length ?? count);
  for (let i = 0; i < nulls.length; i++)
    nulls[i] = +(definitions[starts ? starts[i]! : i]! < node.defined);
  return nulls.includes(1) ? nulls : null;
}

/** Any one leaf below a node has the levels that shape it. */
export function assemble(node: SchemaNode, leaves: Map<Leaf, Entries>): Column {
  const entries = leaves.get(leavesOf(node)[0]!)!;
  const starts = startsOf(node, entries);
  if (node.kind === 'leaf') return starts ? takeColumn(entries.values, starts) : entries.values;
  const length = starts?.length ?? entries.count;
  const nulls = nullsOf(node, entries, starts);
  if (node.kind === 'struct') {
    const fields = node.fields.map((field) => assemble(field, leaves));
    check(
      fields.every((field) => columnLength(field) === length),
      'the fields of a struct differ in length',
    );
    return { kind: 'struct', length, fields, nulls };
  }
  const items = assemble(node.item, leaves);
  const itemStarts = startsOf(node.item, entries);
  const total = columnLength(items);
  const offsets = new Int32Array(length + 1);
  for (let row = 0, item = 0; row < length; row++) {
    const start = starts ? starts[row]! : row;
    while (item < total && (itemStarts ? itemStarts[item]! : item) < start) item++;
    offsets[row] = item;
  }
  offsets[length] = total;
  return { kind: 'list', offsets, items, nulls };
}
