// Between a script's values and columns of their JSON, many at a time.
import type { Batch, Dictionary, TextColumn } from '../../../columns/batch.ts';
import { dictionaryOf, dictionarySize } from '../../../columns/dictionary.ts';
import { textsOf } from '../../../expressions/kernels/read-values.ts';
import type { Json, Runs } from '../harness/protocol.ts';
import { sortKey } from '../harness/sort-key.ts';
import { WasmKernel } from '../../../wasm-kernel.ts';

type Kernel = WasmKernel<
  Record<
    'splitItems' | 'listOtherKeys' | 'writeSortKeys' | 'writeRuns',
    (...args: number[]) => number
  >
>;

// Little at a time: it must fit in a sandbox, which also measures progress by these reads.
const KEYS_PER_READ = 256;
const BYTES_PER_READ = 2 ** 16;

/** WebAssembly memory never shrinks, so a kernel that grew past this is not kept. */
const KEPT_BYTES = 32 * 2 ** 20;
const MOST_BYTES_PER_CHARACTER = 3;

let instance: Kernel | undefined;

function emptyKernel(): Kernel {
  if (!instance || instance.bytes.length > KEPT_BYTES) instance = new WasmKernel('pairs');
  instance.clear();
  return instance;
}

const takeInts = (kernel: Kernel, address: number, count: number) =>
  new Int32Array(kernel.take(address, count * 4).buffer);

function takeDictionary(kernel: Kernel, bytes: number, offsets: number, count: number): Dictionary {
  const bounds = takeInts(kernel, offsets, count + 1);
  return { bytes: kernel.take(bytes, bounds[count]!), offsets: bounds };
}

/** The JSON of each item. One call of `JSON.stringify` for all is far quicker than one for each. */
export function jsonItems(items: readonly Json[]): Dictionary {
  if (!Array.isArray(items) || items.length === 0) throw new Error('A script wrote no pairs.');
  const json = JSON.stringify(items);
  const kernel = emptyKernel();
  const room = json.length * MOST_BYTES_PER_CHARACTER;
  const [text, offsets] = [kernel.allocate(room), kernel.allocate((items.length + 1) * 4)];
  const length = Buffer.from(kernel.bytes.buffer, text, room).write(json);
  return takeDictionary(kernel, text, offsets, kernel.run.splitItems(text, length, offsets));
}

/** For the JSON of each key, bytes that sort as its `sortKey` does. */
export function sortKeysOf(dictionary: Dictionary): Dictionary {
  const kernel = emptyKernel();
  const count = dictionarySize(dictionary);
  const keys = [kernel.put(dictionary.bytes), kernel.put(dictionary.offsets), count];
  const offsets = kernel.allocate((count + 1) * 4);
  const codes = takeInts(kernel, offsets, kernel.run.listOtherKeys(...keys, offsets));
  const texts = codes.length > 0 ? textsOf({ kind: 'text', codes, dictionary, nulls: null }) : [];
  const others = dictionaryOf(texts.map((text) => sortKey(JSON.parse(text) as Json)));
  const bytes = kernel.allocate(dictionary.bytes.length + others.bytes.length);
  const given = [kernel.put(others.bytes), kernel.put(others.offsets)];
  kernel.run.writeSortKeys(...keys, ...given, bytes, offsets);
  return takeDictionary(kernel, bytes, offsets, count);
}

/** The address of the kernel's `Texts`. */
function putTexts(kernel: Kernel, { codes, dictionary }: TextColumn): number {
  const parts = [codes, dictionary.offsets, dictionary.bytes];
  return kernel.put(Uint32Array.from(parts, (part) => kernel.put(part)));
}

/** Sorted pairs as the reads of a reducer. */
export function runsOf({ length, columns }: Batch): Runs[] {
  const kernel = emptyKernel();
  const texts = columns as TextColumn[];
  const pairs = texts.map((column) => putTexts(kernel, column));
  // A read ends with the pair that takes it past its size, which may be the dictionaries' all.
  const longest = texts.reduce((sum, { dictionary }) => sum + dictionary.bytes.length, 0);
  const [out, written] = [kernel.allocate(BYTES_PER_READ + longest), kernel.allocate(4)];
  const memory = Buffer.from(kernel.bytes.buffer);
  const reads: Runs[] = [];
  for (let row = 0; row < length;) {
    row = kernel.run.writeRuns(...pairs, row, length, KEYS_PER_READ, BYTES_PER_READ, out, written);
    reads.push(memory.toString('utf8', out, out + memory.readInt32LE(written)));
  }
  return reads;
}
