import type { Column, TextColumn } from '../../../columns/batch.ts';
import { cleared, type Arena } from '../../../kernels/arena.ts';
import { copyOf } from '../../../kernels/bytes.ts';
import { TextTable } from '../../../kernels/text-table/text-table.ts';
import type { Builder } from './builders.ts';
import type { KnownPlace } from './kernel/generated/json.ts';
import { Output } from './kernel/shared.as.ts';

const OUTPUTS: Partial<Record<Builder['kind'], Output>> = {
  boolean: Output.Boolean,
  long: Output.Long,
  double: Output.Double,
  text: Output.Text,
  struct: Output.Struct,
  list: Output.List,
};
const ROW_BYTES = { boolean: 1, list: 4, struct: 0 } as Partial<Record<Builder['kind'], number>>;

/** Text is no longer looked up once so many rows have had more than this share of different values. */
const HASHING_TRIAL = { rows: 8192, share: 0.8 };

/** What a `Builder` is to the parser: the arrays in the heap that the kernel fills for one place. */
export class KernelColumn {
  private readonly parts: KernelColumn[];
  private readonly values: Uint8Array;
  private readonly nulls: Uint8Array;
  private readonly text: { table: TextTable; codes: Int32Array } | undefined;
  private isHashed = true;
  /** The rows whose spans have become codes. */
  private resolved = 0;
  private place: KnownPlace | undefined;

  /** It has room for `rows`, and each list inside it for `items`. `all` gains it and its parts. */
  constructor(
    private readonly builder: Builder,
    rows: number,
    private readonly items: number,
    arena: Arena,
    all: Map<Builder, KernelColumn>,
  ) {
    const { kind, parts } = builder;
    const partRows = kind === 'list' ? items : rows;
    this.parts = parts.map((part) => new KernelColumn(part, partRows, items, arena, all));
    this.values = cleared(arena.octets(rows * (ROW_BYTES[kind] ?? 8)));
    this.nulls = arena.octets(rows).fill(1);
    this.text =
      kind === 'text' ? { table: new TextTable(arena), codes: arena.ints(rows) } : undefined;
    all.set(builder, this);
  }

  static takes({ kind, parts }: Builder): boolean {
    return kind in OUTPUTS && parts.every((part) => KernelColumn.takes(part));
  }

  attach(place: KnownPlace): void {
    const { builder } = this;
    this.place = place;
    place.output = builder.isMap ? Output.Map : OUTPUTS[builder.kind]!;
    place.values = this.values.byteOffset;
    place.nulls = this.nulls.byteOffset;
    place.room = this.items;
    if (builder.isMap) place.keys = this.parts[0]!.parts[0]!.values.byteOffset;
  }

  /** Copies the text of the first `rows` out of the block, which is about to go. */
  resolve(rows: number): void {
    const { text, resolved, values } = this;
    for (const part of this.parts) part.resolve(this.partRows(rows));
    if (!text || rows === resolved) return;
    const spans = new Uint32Array(
      values.buffer,
      values.byteOffset + resolved * 8,
      (rows - resolved) * 2,
    );
    text.table.add(spans, text.codes.subarray(resolved, (this.resolved = rows)));
    if (!this.isHashed || rows < HASHING_TRIAL.rows || text.table.size < rows * HASHING_TRIAL.share)
      return;
    this.isHashed = false;
    text.table.stopHashing();
  }

  /** The first rows, which must have been resolved. They are lent until `clear`. */
  column(length: number, mayMiss = true): Column {
    const { buffer, byteOffset } = this.values;
    const flags = this.nulls.subarray(0, length);
    const nulls =
      mayMiss && Buffer.from(buffer, flags.byteOffset, length).includes(1) ? flags : null;
    const { kind, isMap } = this.builder;
    switch (kind) {
      case 'boolean':
        return { kind, values: this.values.subarray(0, length), nulls };
      case 'long':
        return { kind, values: new BigInt64Array(buffer, byteOffset, length), nulls };
      case 'double':
        return { kind, values: new Float64Array(buffer, byteOffset, length), nulls };
      case 'text':
        return this.textColumn(length, nulls);
      case 'list': {
        const lengths = new Int32Array(buffer, byteOffset, length);
        const offsets = new Int32Array(length + 1);
        for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row]! + lengths[row]!;
        return { kind, offsets, items: this.parts[0]!.column(offsets[length]!, !isMap), nulls };
      }
      default: {
        // Neither a map's entries nor their keys are ever missing.
        const fields = this.parts.map((part, i) => part.column(length, mayMiss || i > 0));
        return { kind: 'struct', length, fields, nulls };
      }
    }
  }

  /** Makes the first `rows` missing again. */
  clear(rows: number): void {
    for (const part of this.parts) part.clear(this.partRows(rows));
    cleared(this.values.subarray(0, rows * (ROW_BYTES[this.builder.kind] ?? 8)));
    this.nulls.fill(1, 0, rows);
    this.text?.table.clear();
    this.resolved = 0;
    if (this.place) this.place.count = 0;
  }

  private partRows(rows: number): number {
    return this.builder.kind === 'list' ? (this.place?.count ?? 0) : rows;
  }

  private textColumn(length: number, nulls: Uint8Array | null): TextColumn {
    const { table, codes } = this.text!;
    const { bytes, offsets } = table.entries();
    const dictionary = {
      bytes: copyOf(bytes),
      offsets: table.size > 0 ? copyOf(offsets) : new Int32Array(2),
    };
    return { kind: 'text', codes: codes.subarray(0, length), dictionary, nulls };
  }
}
