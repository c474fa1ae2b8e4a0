// Between a script's values and columns of their JSON, many at a time.
import type { Batch, Dictionary, TextColumn } from '../../../columns/batch.ts';
import { dictionaryOf, dictionarySize } from '../../../columns/dictionary.ts';
import { textsOf } from '../../../expressions/kernels/read-values.ts';
import { withScratch, type Arena } from '../../../kernels/arena.ts';
import { copyOf } from '../../../kernels/bytes.ts';
import type { Json, KeyRuns } from '../harness/protocol.ts';
import { sortKey } from '../harness/sort-key.ts';
import { pairsKernels, Texts } from './generated/pairs.ts';

// Little at a time: it must fit in a sandbox, which also measures progress by these reads.
const KEYS_PER_READ = 256;
const BYTES_PER_READ = 2 ** 16;

const MOST_BYTES_PER_CHARACTER = 3;

function keptDictionary(bytes: Uint8Array, offsets: Int32Array, count: number): Dictionary {
  return {
    bytes: copyOf(bytes.subarray(0, offsets[count])),
    offsets: copyOf(offsets.subarray(0, count + 1)),
  };
}

/** The JSON of each item. One call of `JSON.stringify` for all is far quicker than one for each. */
export function jsonItems(items: readonly Json[]): Dictionary {
  if (!Array.isArray(items) || items.length === 0) throw new Error('A script wrote no pairs.');
  const json = JSON.stringify(items);
  return withScratch((scratch) => {
    const text = scratch.octets(json.length * MOST_BYTES_PER_CHARACTER);
    const offsets = scratch.ints(items.length + 1);
    const length = Buffer.from(text.buffer, text.byteOffset, text.length).write(json);
    return keptDictionary(text, offsets, pairsKernels().splitItems(text, length, offsets));
  });
}

/** For the JSON of each key, bytes that sort as its `sortKey` does. */
export function sortKeysOf(dictionary: Dictionary): Dictionary {
  return withScratch((scratch) => {
    const count = dictionarySize(dictionary);
    const keys = [
      scratch.staged(dictionary.bytes),
      scratch.staged(dictionary.offsets),
      count,
    ] as const;
    const offsets = scratch.ints(count + 1);
    const codes = offsets.subarray(0, pairsKernels().listOtherKeys(...keys, offsets));
    const texts = codes.length > 0 ? textsOf({ kind: 'text', codes, dictionary, nulls: null }) : [];
    const others = dictionaryOf(texts.map((text) => sortKey(JSON.parse(text) as Json)));
    const bytes = scratch.octets(dictionary.bytes.length + others.bytes.length);
    pairsKernels().writeSortKeys(...keys, others.bytes, others.offsets, bytes, offsets);
    return keptDictionary(bytes, offsets, count);
  });
}

function stagedTexts({ codes, dictionary }: TextColumn, scratch: Arena): Texts {
  const texts = new Texts(scratch.octets(Texts.BYTES));
  texts.codes = scratch.staged(codes).byteOffset;
  texts.offsets = scratch.staged(dictionary.offsets).byteOffset;
  texts.bytes = scratch.staged(dictionary.bytes).byteOffset;
  return texts;
}

/** Sorted pairs as the reads of a reducer. */
export function runsOf({ length, columns }: Batch): KeyRuns[] {
  const texts = columns as TextColumn[];
  // A read ends with the pair that takes it past its size, which may be the dictionaries' all.
  const longest = texts.reduce((sum, { dictionary }) => sum + dictionary.bytes.length, 0);
  return withScratch((scratch) => {
    const [keys, values] = texts.map((column) => stagedTexts(column, scratch));
    const [out, written] = [scratch.octets(BYTES_PER_READ + longest), scratch.ints(1)];
    const text = Buffer.from(out.buffer, out.byteOffset);
    const reads: KeyRuns[] = [];
    for (let row = 0; row < length;) {
      row = pairsKernels().writeRuns(
        keys!,
        values!,
        row,
        length,
        KEYS_PER_READ,
        BYTES_PER_READ,
        out,
        written,
      );
      reads.push(text.toString('utf8', 0, written[0]));
    }
    return reads;
  });
}
