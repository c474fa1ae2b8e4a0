import type { Column, Dictionary, TextColumn } from '../columns/batch.ts';
import { dictionarySize, ENTRIES_PER_ROW } from '../columns/dictionary.ts';
import { withoutRepeats } from '../columns/distinct-text.ts';
import { gatherColumn } from '../columns/lending.ts';
import { Rows, selectAll } from '../columns/rows.ts';
import { ArenaFull, withScratch, type Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import { isStagelightError } from '../model/errors.ts';
import type { Evaluator } from './entry.ts';
import { EntryResults } from './entry-results.ts';
import { entriesAsRows, isSequence } from './kernels/column-parts.ts';

/** What is known of the dictionary that the latest batches have shared. */
interface Known {
  dictionary: Dictionary;
  seen?: Uint8Array;
  /** The entries that evaluating rows has cost as much as, beyond what could not be spared. */
  spent: number;
  /** One row per entry, then one for a missing value; `failed` if one raised an error, or all are too large. */
  results?: EntryResults | 'failed';
}

/** A dictionary serves many pieces of rows, and its results may take the room of so many. */
const PIECES_OF_ROOM = 4;

function countRepeats(seen: Uint8Array, codes: Int32Array): number {
  let repeats = 0;
  for (let row = 0; row < codes.length; row++) {
    repeats += seen[codes[row]!]!;
    seen[codes[row]!] = 1;
  }
  return repeats;
}

function evaluateEntries(
  evaluate: Evaluator,
  index: number,
  dictionary: Dictionary,
  limit: number,
  mayGiveWay: boolean,
) {
  const size = dictionarySize(dictionary);
  const offsets = new Int32Array(size + 2);
  offsets.set(dictionary.offsets);
  offsets[size + 1] = offsets[size]!;
  const nulls = new Uint8Array(size + 1).fill(1, size);
  const columns: Column[] = [];
  columns[index] = entriesAsRows({ bytes: dictionary.bytes, offsets }, nulls);
  try {
    return withScratch((scratch) => {
      scratch.limit = limit * PIECES_OF_ROOM;
      const made = evaluate(new Rows(selectAll({ length: size + 1, columns }), scratch));
      return new EntryResults(
        made.kind === 'text' ? withoutRepeats(made, scratch) : made,
        mayGiveWay,
      );
    });
  } catch (error) {
    // The entry at fault may belong to no row that gets here, so only the rows can tell.
    if (isStagelightError(error) || error instanceof ArenaFull) return 'failed';
    throw error;
  }
}

const firstFlagged = ({ buffer, byteOffset, length }: Uint8Array) =>
  Buffer.from(buffer, byteOffset, length).indexOf(1);

function lookUp(results: Column, { codes, nulls, dictionary }: TextColumn, scratch: Arena): Column {
  const missing = dictionarySize(dictionary);
  if (!nulls) {
    return gatherColumn(
      results.nulls && firstFlagged(results.nulls) === missing
        ? { ...results, nulls: null }
        : results,
      codes,
      scratch,
    );
  }
  const rows = scratch.join([codes]);
  vectorKernels().fillFlagged(nulls, rows.length, missing, rows);
  return gatherColumn(results, rows, scratch);
}

/**
 * Speeds up an expression that reads one text column and nothing else. It goes row by row until
 * the repeated rows have cost half of what the whole dictionary would, then evaluates every entry
 * once and looks the rows up. Text that hardly repeats, or is mostly filtered out, never gets there.
 */
export function perEntry(evaluate: Evaluator, index: number, isQuick: boolean): Evaluator {
  let memory: Known | undefined;
  let hasGivenWay = false;
  return (rows) => {
    const column = rows.column(index) as TextColumn;
    const { dictionary, codes } = column;
    if (isSequence(codes)) return evaluate(rows);
    if (memory?.dictionary !== dictionary) {
      if (memory?.results instanceof EntryResults) memory.results.free();
      memory = { dictionary, spent: 0 };
    }
    if (memory.results instanceof EntryResults && !memory.results.get())
      [memory.results, hasGivenWay] = [undefined, true];
    if (!memory.results) {
      const size = dictionarySize(dictionary);
      memory.spent += isQuick
        ? codes.length * ENTRIES_PER_ROW
        : 2 * countRepeats((memory.seen ??= new Uint8Array(size)), codes);
      if (memory.spent <= size) return evaluate(rows);
      memory.results = evaluateEntries(
        evaluate,
        index,
        dictionary,
        rows.scratch.limit,
        !hasGivenWay,
      );
    }
    return memory.results === 'failed'
      ? evaluate(rows)
      : lookUp(memory.results.get()!, column, rows.scratch);
  };
}
