import { isNested, type Column, type Dictionary, type TextColumn } from '../columns/batch.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { gatherColumn, keptColumn } from '../columns/lending.ts';
import { Rows, selectAll } from '../columns/rows.ts';
import { takeColumn } from '../columns/select.ts';
import { ArenaFull, withScratch, type Arena } from '../kernels/arena.ts';
import { isStagelightError } from '../model/errors.ts';
import type { Evaluator } from './entry.ts';
import { isSequence } from './kernels/column-parts.ts';

/** What is known of the dictionary that the latest batches have shared. */
interface Known {
  dictionary: Dictionary;
  seen: Uint8Array;
  /** Rows so far whose entry had been seen before. */
  repeats: number;
  /** One row per entry, then one for a missing value; `failed` if one raised an error, or all are too large. */
  results?: Column | 'failed';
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
) {
  const size = dictionarySize(dictionary);
  const codes = new Int32Array(size + 1);
  for (let code = 0; code < size; code++) codes[code] = code;
  const nulls = new Uint8Array(size + 1).fill(1, size);
  const columns: Column[] = [];
  columns[index] = { kind: 'text', codes, dictionary, nulls };
  try {
    return withScratch((scratch) => {
      scratch.limit = limit * PIECES_OF_ROOM;
      return keptColumn(evaluate(new Rows(selectAll({ length: size + 1, columns }), scratch)));
    });
  } catch (error) {
    // The entry at fault may belong to no row that gets here, so only the rows can tell.
    if (isStagelightError(error) || error instanceof ArenaFull) return 'failed';
    throw error;
  }
}

function lookUp(results: Column, { codes, nulls, dictionary }: TextColumn, scratch: Arena): Column {
  // A kernel would have to copy all of the results in, but only it bounds what lists repeat to.
  const take = (from: Column, rows: Int32Array) =>
    isNested(from) ? gatherColumn(from, rows, scratch) : takeColumn(from, rows);
  const missing = dictionarySize(dictionary);
  if (!nulls) {
    const isWhole = results.nulls?.indexOf(1) === missing;
    return take(isWhole ? { ...results, nulls: null } : results, codes);
  }
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < rows.length; row++) rows[row] = nulls[row] ? missing : codes[row]!;
  return take(results, rows);
}

/**
 * Speeds up an expression that reads one text column and nothing else. It goes row by row until
 * the repeated rows have cost half of what the whole dictionary would, then evaluates every entry
 * once and looks the rows up. Text that hardly repeats, or is mostly filtered out, never gets there.
 */
export function perEntry(evaluate: Evaluator, index: number): Evaluator {
  let memory: Known | undefined;
  return (rows) => {
    const column = rows.column(index) as TextColumn;
    const { dictionary, codes } = column;
    if (isSequence(codes)) return evaluate(rows);
    if (memory?.dictionary !== dictionary) {
      memory = { dictionary, seen: new Uint8Array(dictionarySize(dictionary)), repeats: 0 };
    }
    if (!memory.results) {
      memory.repeats += countRepeats(memory.seen, codes);
      if (memory.repeats * 2 <= memory.seen.length) return evaluate(rows);
      memory.results = evaluateEntries(evaluate, index, dictionary, rows.scratch.limit);
    }
    return memory.results === 'failed'
      ? evaluate(rows)
      : lookUp(memory.results, column, rows.scratch);
  };
}
