import { join } from 'node:path';
import type { Batch } from '../columns/batch.ts';
import { BlockFile } from '../columns/block-file.ts';
import { decodeBatch, encodeBatch } from '../columns/codec.ts';
import { readBlock, type BlockLocation } from '../columns/stored-table.ts';

export type DiskBlock = BlockLocation & { folder: string };

/** An encoded batch that any thread can load. Sending one to a thread copies no rows. */
export type Block = DiskBlock | { rows: number; bytes: number; memory: SharedArrayBuffer };

export const isOnDisk = (block: Block): block is DiskBlock => 'file' in block;

export function loadBlock(block: Block): Batch {
  return isOnDisk(block)
    ? readBlock(block.folder, block)
    : decodeBatch(new Uint8Array(block.memory));
}

export function totalBytes(blocks: readonly Block[]): number {
  return blocks.reduce((sum, block) => sum + block.bytes, 0);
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

/** Blocks on their way to a file are encoded here, to spare the allocator. */
let staging = new Uint8Array(0);

function stagingOf(bytes: number): Uint8Array {
  if (staging.length < bytes) return (staging = new Uint8Array(bytes * 2)).subarray(0, bytes);
  return staging.subarray(0, bytes).fill(0);
}

export class BlockWriter {
  bytesWritten = 0;
  private room: number;
  private readonly file: BlockFile;

  constructor({ memoryBytes, folder, file }: Placement) {
    this.room = memoryBytes;
    this.file = new BlockFile(folder, file);
  }

  write(batch: Batch): Block {
    const encoded = encodeBatch(batch, (bytes) =>
      bytes <= this.room ? new Uint8Array(new SharedArrayBuffer(bytes)) : stagingOf(bytes),
    );
    this.bytesWritten += encoded.length;
    if (encoded.buffer instanceof SharedArrayBuffer) {
      this.room -= encoded.length;
      return { rows: batch.length, bytes: encoded.length, memory: encoded.buffer };
    }
    return { ...this.file.appendEncoded(encoded, batch.length), folder: this.file.folder };
  }

  close(): void {
    this.file.close();
  }
}
