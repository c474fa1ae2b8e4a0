// Gives the kernel a split's places and columns, and takes batches from it.
import type { Column } from '../../../columns/batch.ts';
import { Arena } from '../../../kernels/arena.ts';
import type { Builder } from './builders.ts';
import { KernelColumn } from './kernel-column.ts';
import { jsonKernels, KnownPlace, RecordCursor } from './kernel/generated/json.ts';
import { Layout, Stop } from './kernel/shared.as.ts';
import type { Place } from './places.ts';

const LAYOUTS = { lines: Layout.Lines, items: Layout.Items, values: Layout.Values };
/** The kernel looks for a key among its siblings one by one. */
export const MOST_KNOWN_PLACES = 2000;
const ITEMS_PER_ROW = 2;

export class KernelReader {
  private readonly arena = new Arena('scratch');
  /** For the places, which are laid out again when the parser has added to them. */
  private readonly places = new Arena('scratch');
  private readonly all = new Map<Builder, KernelColumn>();
  private readonly columns: KernelColumn[];
  private readonly cursor = new RecordCursor(this.arena.octets(RecordCursor.BYTES));
  private root: KnownPlace | undefined;
  private block: Uint8Array = new Uint8Array(0);

  constructor(
    builders: readonly Builder[],
    private readonly layout: keyof typeof LAYOUTS,
    batchRows: number,
  ) {
    this.columns = builders.map(
      (builder) =>
        new KernelColumn(builder, batchRows, batchRows * ITEMS_PER_ROW, this.arena, this.all),
    );
    this.cursor.room = batchRows;
  }

  get rows(): number {
    return this.cursor.rows;
  }

  /** For when it holds no rows. */
  learn(root: Place): void {
    this.places.free();
    this.root = this.layOut(root);
  }

  /** Room for a block and the zero after it. */
  blockOf(bytes: number): Buffer {
    if (this.block.length <= bytes) {
      this.arena.release(this.block);
      this.block = this.arena.octets(bytes + (bytes >> 3) + 1);
    }
    this.block[bytes] = 0;
    return Buffer.from(this.block.buffer, this.block.byteOffset, bytes + 1);
  }

  /** Takes records from `start` in the block. Unless it stops at the end, the rest of the block may be spoilt. */
  take(start: number, end: number, isFinal: boolean): { stop: Stop; at: number } {
    const { cursor } = this;
    const base = this.block.byteOffset;
    cursor.at = base + start;
    const stop = jsonKernels().takeRecords(
      cursor,
      base + end,
      this.root!,
      LAYOUTS[this.layout],
      isFinal,
    );
    for (const column of this.columns) column.resolve(cursor.rows);
    return { stop, at: cursor.at - base };
  }

  /** Lent until `clear`. */
  column(builder: Builder): Column {
    return this.all.get(builder)!.column(this.rows);
  }

  clear(): void {
    // The record at which it stopped may have been partly written.
    for (const column of this.columns) column.clear(this.rows + 1);
    this.cursor.rows = 0;
  }

  free(): void {
    this.arena.free();
    this.places.free();
  }

  private layOut({ seen, builder, fields, item, entry }: Place): KnownPlace {
    const known = new KnownPlace(this.places.octets(KnownPlace.BYTES));
    known.seen = seen;
    if (builder) this.all.get(builder)!.attach(known);
    if (item) known.item = this.layOut(item).address;
    if (entry) known.entry = this.layOut(entry).address;
    for (const [name, place] of [...fields].reverse()) {
      const field = this.layOut(place);
      const spelling =
        place.spelling.length > 0 ? place.spelling : Buffer.from(JSON.stringify(name));
      field.key = this.places.join([new Uint8Array(spelling)]).byteOffset;
      field.keyLength = spelling.length;
      field.sibling = known.child;
      known.child = field.address;
    }
    return known;
  }
}
