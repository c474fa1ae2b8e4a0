// The pages of one column chunk, read and decoded one at a time.
import { crc32 } from 'node:zlib';
import { columnLength, type Column } from '../../../columns/batch.ts';
import { gatherArray, gatherColumn, keptColumn } from '../../../columns/lending.ts';
import type { Arena } from '../../../kernels/arena.ts';
import type { TextFile } from '../../csv/scan/text-file.ts';
import { repeated } from '../../typed/folder-columns.ts';
import { ByteReader, check, EndOfBytes } from './bytes.ts';
import { decompress } from './codecs.ts';
import {
  Encoding,
  isOneRun,
  MOST_PAGE_BYTES,
  readOldLevels,
  readRuns,
  readValues,
} from './encodings.ts';
import type { Chunk } from './footer.ts';
import { parquetKernels } from './kernel/generated/parquet.ts';
import type { Leaf } from './schema-tree.ts';
import { readStruct, type Struct } from './thrift.ts';

/** Some of a leaf's levels. `values` has a row for each, missing where the level is not the highest. */
export interface Entries {
  count: number;
  /** Null if all are the highest. */
  definitions: Int32Array | null;
  /** Null outside lists. */
  repetitions: Int32Array | null;
  values: Column;
}

const [DATA, DICTIONARY, DATA_V2] = [0, 2, 3];
const HEADER_GUESS = 512;
const MOST_HEADER_BYTES = 2 ** 25;
const MOST_PAGE_VALUES = 2 ** 26;

const widthOf = (most: number) => 32 - Math.clz32(most);

function checkBelow(values: Int32Array, limit: number, fault: string): Int32Array {
  check(parquetKernels().greatestWord(values, values.length) < limit, fault);
  return values;
}

function levelsOf(bytes: Uint8Array, most: number, count: number, arena: Arena): Int32Array {
  return checkBelow(readRuns(bytes, widthOf(most), count, arena), most + 1, 'a level is too high');
}

function definitionsOf(
  bytes: Uint8Array,
  most: number,
  count: number,
  arena: Arena,
): Int32Array | null {
  return isOneRun(bytes, most, count) ? null : levelsOf(bytes, most, count, arena);
}

export class PageReader {
  private at: number;
  /** The values in the pages still to come. */
  private left: number;
  private dictionary: Column | undefined;

  constructor(
    private readonly file: TextFile,
    private readonly end: number,
    private readonly leaf: Leaf,
    private readonly chunk: Chunk,
    /** Holds the chunk's dictionary. */
    private readonly lasting: Arena,
  ) {
    this.at = chunk.start;
    this.left = chunk.values;
  }

  /** What it gives is lent from `arena`. */
  next(arena: Arena): Entries | undefined {
    while (this.left > 0) {
      const { header, type, count, start } = this.nextHeader();
      if (type !== DICTIONARY && count === 0) continue;
      const body = arena.octets(this.at - start);
      this.file.readInto(body, 0, start, body.length);
      const [size, checksum] = [header.count(2), header.number(4)];
      check(size <= MOST_PAGE_BYTES, 'a page claims an absurd size');
      check(checksum === undefined || checksum >>> 0 === crc32(body), 'a checksum is wrong');
      if (type === DATA_V2) return this.secondVersion(header.struct(8), body, size, count, arena);
      const page = decompress(this.chunk.codec, body, size, arena);
      if (type === DATA) return this.firstVersion(header.struct(5), page, count, arena);
      const entries = header.struct(7).count(1);
      check(entries <= MOST_PAGE_VALUES, 'a page claims an absurd size');
      const stored = readValues(page, Encoding.Plain, this.leaf, entries, arena);
      check(!this.dictionary, 'a column has two dictionaries');
      this.dictionary = keptColumn(this.leaf.decode(stored, arena), this.lasting);
    }
    return undefined;
  }

  /** Proves that the pages hold as many values as the footer says, without decoding any. */
  skipAll(): void {
    while (this.left > 0) this.nextHeader();
  }

  private read(from: number, to: number): Uint8Array {
    const { buffer, byteOffset, length } = this.file.read(from, to);
    return new Uint8Array(buffer, byteOffset, length);
  }

  private readHeader(): Struct {
    for (let size = HEADER_GUESS; ; size *= 16) {
      const to = Math.min(this.end, this.at + size);
      const reader = new ByteReader(this.read(this.at, to));
      try {
        const header = readStruct(reader);
        this.at += reader.at;
        return header;
      } catch (error) {
        if (!(error instanceof EndOfBytes) || to === this.end || size >= MOST_HEADER_BYTES)
          throw error;
      }
    }
  }

  private nextHeader() {
    const header = this.readHeader();
    const [start, type] = [this.at, header.count(1)];
    const count = type === DATA || type === DATA_V2 ? header.struct(type ? 8 : 5).count(1) : 0;
    this.at += header.count(3);
    this.left -= count;
    check(this.at <= this.end, 'a page runs past the end of the file');
    check(this.at - start <= MOST_PAGE_BYTES, 'a page claims an absurd size');
    check(this.left >= 0 && count <= MOST_PAGE_VALUES, 'a page claims too many values');
    return { header, type, count, start };
  }

  private firstVersion(header: Struct, page: Uint8Array, count: number, arena: Arena): Entries {
    const reader = new ByteReader(page);
    const levels = (most: number, encoding: number | undefined, read: typeof definitionsOf) => {
      if (most === 0) return null;
      if (encoding === Encoding.BitPacked) return readOldLevels(reader, widthOf(most), count);
      return read(reader.take(reader.uint(4)), most, count, arena);
    };
    const repetitions = levels(this.leaf.repeats, header.number(4), levelsOf);
    const definitions = levels(this.leaf.defined, header.number(3), definitionsOf);
    const values = this.values(
      reader.take(reader.left),
      header.count(2),
      count,
      definitions,
      arena,
    );
    return { count, definitions, repetitions, values };
  }

  /** Its levels are never compressed. */
  private secondVersion(
    header: Struct,
    body: Uint8Array,
    size: number,
    count: number,
    arena: Arena,
  ): Entries {
    const { repeats, defined } = this.leaf;
    const reader = new ByteReader(body);
    const [repeating, defining] = [reader.take(header.count(6)), reader.take(header.count(5))];
    const repetitions = repeats > 0 ? levelsOf(repeating, repeats, count, arena) : null;
    const definitions = defined > 0 ? definitionsOf(defining, defined, count, arena) : null;
    const codec = header.flag(7) === false ? 0 : this.chunk.codec;
    check(size >= reader.at, 'a page does not have the size that it states');
    const page = decompress(codec, body.subarray(reader.at), size - reader.at, arena);
    const values = this.values(page, header.count(4), count, definitions, arena);
    return { count, definitions, repetitions, values };
  }

  private values(
    page: Uint8Array,
    encoding: number,
    count: number,
    definitions: Int32Array | null,
    arena: Arena,
  ): Column {
    const { leaf, dictionary } = this;
    const nulls = definitions && arena.octets(count);
    const present = nulls
      ? parquetKernels().flagUndefined(definitions, count, leaf.defined, nulls)
      : count;
    if (present === 0 || leaf.type === 'void') return repeated(leaf.type, null, count);

    let source: Column;
    let codes: Int32Array | undefined;
    if (encoding === Encoding.RleDictionary || encoding === Encoding.PlainDictionary) {
      check(dictionary !== undefined && page.length > 0, 'a dictionary is missing');
      source = dictionary;
      codes = readRuns(page.subarray(1), page[0]!, present, arena);
      checkBelow(codes, columnLength(dictionary), 'a code is not in its dictionary');
    } else source = leaf.decode(readValues(page, encoding, leaf, present, arena), arena);

    if (!nulls || present === count) return codes ? gatherColumn(source, codes, arena) : source;
    const places = arena.ints(count);
    parquetKernels().placePresent(nulls, count, places);
    return {
      ...gatherColumn(source, codes ? gatherArray(codes, places, arena) : places, arena),
      nulls,
    };
  }
}
