// Threads write one CSV file together. Each encodes the next group of blocks, learns where the
// group before it ended, and writes there, so no text passes from thread to thread.
import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { copyBytes } from '../../../kernels/bytes.ts';
import {
  decodeBlock,
  readBlockBytes,
  schemaOf,
  type BlockLocation,
  type StoredTable,
} from '../../stored/stored-table.ts';
import { lendRows } from '../../writing/encode-rows.ts';
import type { ExportOptions } from '../../writing/options.ts';
import { csvDialect, csvHeader } from './csv.ts';

/** Stored bytes in a group: its text stays in the cache until it is written. */
const GROUP_BYTES = 2 ** 19;
/** A text that is stored once may fill many rows, so a group's text can be any size. */
const MOST_TEXT_BYTES = 2 ** 23;

/** The 64-bit counters that the threads share. */
enum Counter {
  GroupsTaken,
  GroupsPlaced,
  BytesPlaced,
  Failures,
  Count,
}

export interface CsvFileOptions extends Pick<ExportOptions, 'raw' | 'threads'> {
  /** Deletes the table's files as it goes, so that the text takes over their room, on disk and in the system's cache. */
  consumes?: boolean;
}

export interface CsvFileWork {
  table: StoredTable;
  path: string;
  raw: boolean | undefined;
  consumes: boolean | undefined;
  counters: BigInt64Array;
}

/** There is always a first group, for the header. */
function groupsOf(table: StoredTable): BlockLocation[][] {
  const groups: BlockLocation[][] = [[]];
  let bytes = 0;
  for (const block of table.parts.flat()) {
    if (bytes >= GROUP_BYTES) {
      groups.push([]);
      bytes = 0;
    }
    groups.at(-1)!.push(block);
    bytes += block.bytes;
  }
  return groups;
}

/** Waits until the groups before this one are placed. False if a thread has failed. */
function awaitTurn(counters: BigInt64Array, group: number): boolean {
  for (;;) {
    const placed = Atomics.load(counters, Counter.GroupsPlaced);
    if (Atomics.load(counters, Counter.Failures) > 0) return false;
    if (placed === BigInt(group)) return true;
    Atomics.wait(counters, Counter.GroupsPlaced, placed);
  }
}

function advance(counters: BigInt64Array): void {
  Atomics.add(counters, Counter.GroupsPlaced, 1n);
  Atomics.notify(counters, Counter.GroupsPlaced);
}

/** One thread's part. */
export function writeCsvGroups({ table, path, raw, consumes, counters }: CsvFileWork): void {
  const types = schemaOf(table).map(({ type }) => type);
  const groups = groupsOf(table);
  const take = () => Number(Atomics.add(counters, Counter.GroupsTaken, 1n));
  let stored = new Uint8Array(0);
  function room(bytes: number): Uint8Array {
    if (stored.length < bytes) stored = new Uint8Array(bytes * 2);
    return stored.subarray(0, bytes);
  }
  function* chunksOf(group: number): Generator<Uint8Array> {
    if (group === 0) yield* csvHeader(table, raw);
    for (const block of groups[group]!) {
      yield* lendRows(
        decodeBlock(table, readBlockBytes(table.folder, block, room)),
        types,
        csvDialect(raw),
      );
    }
  }

  let text = Buffer.alloc(0);
  let size = 0;
  function append(chunk: Uint8Array): void {
    if (size + chunk.length > text.length) text = Buffer.concat([text], (size + chunk.length) * 2);
    copyBytes(chunk, text, size);
    size += chunk.length;
  }

  const file = openSync(path, 'r+');
  /** Writes the text so far. False if a thread has failed. */
  function write(group: number, endsGroup: boolean): boolean {
    if (!awaitTurn(counters, group)) return false;
    const position = Number(Atomics.add(counters, Counter.BytesPlaced, BigInt(size)));
    if (endsGroup) advance(counters);
    for (let done = 0; done < size;)
      done += writeSync(file, text, done, size - done, position + done);
    size = 0;
    return true;
  }

  const lastGroups = new Map(
    groups.flatMap((blocks, group) => blocks.map(({ file }) => [file, group])),
  );

  try {
    for (let group = take(); group < groups.length; group = take()) {
      for (const chunk of chunksOf(group)) {
        append(chunk);
        if (size > MOST_TEXT_BYTES && !write(group, false)) return;
      }
      if (!write(group, true)) return;
      // The groups before it have been placed, and so have been read.
      for (const name of new Set(consumes ? groups[group]!.map((block) => block.file) : []))
        if (lastGroups.get(name) === group) unlinkSync(join(table.folder, name));
    }
  } finally {
    closeSync(file);
  }
}

/** Writes a table to a file. `onThread` has a thread of its own call `writeCsvGroups`. */
export async function writeCsvFile(
  table: StoredTable,
  path: string,
  { raw, consumes, threads = 1 }: CsvFileOptions,
  onThread: (work: CsvFileWork) => Promise<void>,
): Promise<void> {
  closeSync(openSync(path, 'w'));
  const counters = new BigInt64Array(new SharedArrayBuffer(Counter.Count * 8));
  const shares = Array.from({ length: Math.min(threads, groupsOf(table).length) }, () =>
    onThread({ table, path, raw, consumes, counters }).catch((error: unknown) => {
      Atomics.add(counters, Counter.Failures, 1n);
      advance(counters);
      throw error;
    }),
  );
  await Promise.allSettled(shares);
  await Promise.all(shares);
}
