import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch } from '../../columns/batch.ts';
import { BlockFile } from '../../formats/stored/block-file.ts';
import {
  batchPieces,
  blockBytes,
  decodeBatch,
  writePieces,
  type Piece,
} from '../../columns/codec.ts';
import { totalBytes } from '../../formats/source.ts';
import { readBlockBytes, type BlockLocation } from '../../formats/stored/stored-table.ts';
import { reserveScratch, type Accounts } from '../../resources/index.ts';
import { newSlab, type Lease, type Slab } from './leases.ts';

export type DiskBlock = BlockLocation & { folder: string };

/** An encoded batch that any thread can load. Sending one to a thread copies no rows. */
export type Block =
  DiskBlock | { rows: number; bytes: number; offset: number; memory: SharedArrayBuffer };

export const isOnDisk = (block: Block): block is DiskBlock => 'file' in block;

export function bytesOf(block: Block): Uint8Array {
  return isOnDisk(block)
    ? readBlockBytes(block.folder, block)
    : new Uint8Array(block.memory, block.offset, block.bytes);
}

export function loadBlock(block: Block): Batch {
  return decodeBatch(bytesOf(block));
}

export function totalRows(blocks: readonly Block[]): number {
  return blocks.reduce((sum, block) => sum + block.rows, 0);
}

export function bytesInMemory(blocks: readonly Block[]): number {
  return totalBytes(blocks.filter((block) => !isOnDisk(block)));
}

export function pathsOf(blocks: readonly Block[]): Set<string> {
  return new Set(blocks.filter(isOnDisk).map((block) => join(block.folder, block.file)));
}

/** Where a task puts blocks: in shared memory up to `memoryBytes`, and the rest in one file. */
export interface Placement {
  memoryBytes: number;
  folder: string;
  file: string;
}

/** Without `disk`, the file is not scratch, and has a bound of its own. */
export type BlockAccounts = Pick<Accounts, 'memory'> & Partial<Accounts> & { lease?: Lease };

/** Blocks on their way to a file are encoded here, to spare the allocator. */
let staging = new Uint8Array(0);

function stagingOf(bytes: number): Uint8Array {
  if (staging.length < bytes) staging = new Uint8Array(bytes * 2);
  return staging.subarray(0, bytes);
}

/** Each buffer costs its threads bookkeeping, so small blocks share one of up to this size. */
const MOST_SLAB_BYTES = 2 ** 22;
const LEAST_SLAB_BYTES = 2 ** 14;
/** A slab is at most this share of what has been written, which bounds the room left unused. */
const SLAB_SHARE = 1 / 4;

export class BlockWriter {
  bytesWritten = 0;
  private readonly file: BlockFile;
  private slab: Slab | undefined;

  constructor(
    { memoryBytes, folder, file }: Placement,
    private readonly accounts: BlockAccounts,
    /** The memory that is left, which several writers may share. */
    private readonly room = { bytes: memoryBytes },
  ) {
    this.file = new BlockFile(folder, file);
  }

  /** For blocks that are all dropped together. */
  write(batch: Batch): Block {
    return this.writeIn(
      batchPieces(batch),
      batch.length,
      Math.min(MOST_SLAB_BYTES, this.bytesWritten * SLAB_SHARE),
    );
  }

  /** A block that can be dropped by itself. */
  writeApart(pieces: Piece[], rows: number): Block {
    return this.writeIn(pieces, rows, 0);
  }

  /** Bytes that only their owner can decode, for blocks that are all dropped together. */
  writeBytes(bytes: Uint8Array, rows: number): Block {
    const share = Math.max(LEAST_SLAB_BYTES, this.bytesWritten * SLAB_SHARE);
    const block = this.place(bytes.length, rows, Math.min(MOST_SLAB_BYTES, share));
    if (!block) return { ...this.file.appendEncoded(bytes, rows), folder: this.file.folder };
    bytesOf(block).set(bytes);
    return block;
  }

  close(): void {
    this.file.close();
  }

  /** For when none of its blocks is wanted. */
  discard(): void {
    this.close();
    rmSync(join(this.file.folder, this.file.file), { force: true });
  }

  private writeIn(pieces: Piece[], rows: number, slabBytes: number): Block {
    const bytes = blockBytes(pieces);
    const block = this.place(bytes, rows, slabBytes);
    if (!block) {
      const location = this.file.appendEncoded(writePieces(pieces, stagingOf(bytes)), rows);
      return { ...location, folder: this.file.folder };
    }
    writePieces(pieces, bytesOf(block));
    return block;
  }

  /** Reserves room for a block: in memory, or else, giving nothing, in the file. */
  private place(bytes: number, rows: number, slabBytes: number): Block | undefined {
    const { memory, disk } = this.accounts;
    this.bytesWritten += bytes;
    if (bytes > this.room.bytes || !memory.tryReserve(bytes)) {
      if (disk) reserveScratch(disk, bytes);
      return undefined;
    }
    this.room.bytes -= bytes;
    return { rows, bytes, ...this.allocate(bytes, slabBytes) };
  }

  private allocate(bytes: number, slabBytes: number): Slab {
    if (bytes > slabBytes / 8) return this.newSlab(bytes);
    if (!this.slab || this.slab.offset + bytes > this.slab.memory.byteLength)
      this.slab = this.newSlab(Math.ceil(slabBytes));
    return { memory: this.slab.memory, offset: (this.slab.offset += bytes) - bytes };
  }

  private newSlab(bytes: number): Slab {
    return this.accounts.lease?.slab(bytes) ?? newSlab(bytes);
  }
}
