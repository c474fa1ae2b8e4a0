import type { Column, Dictionary, TextColumn } from '../columns/batch.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { takeColumn } from '../columns/select.ts';
import { isStagelightError } from '../model/errors.ts';
import type { Evaluator } from './entry.ts';
import { isSequence } from './kernels/column-parts.ts';

/** What is known of the dictionary that the latest batches have shared. */
interface Memory {
  dictionary: Dictionary;
  seen: Uint8Array;
  /** Rows so far whose entry had been seen before. */
  repeats: number;
  /** One row per entry, then one for a missing value; `failed` if any of them raised an error. */
  results?: Column | 'failed';
}

function countRepeats(seen: Uint8Array, codes: Int32Array): number {
  let repeats = 0;
  for (let row = 0; row < codes.length; row++) {
    repeats += seen[codes[row]!]!;
    seen[codes[row]!] = 1;
  }
  return repeats;
}

function evaluateEntries(evaluate: Evaluator, index: number, dictionary: Dictionary) {
  const size = dictionarySize(dictionary);
  const codes = new Int32Array(size + 1);
  for (let code = 0; code < size; code++) codes[code] = code;
  const nulls = new Uint8Array(size + 1).fill(1, size);
  const columns: Column[] = [];
  columns[index] = { kind: 'text', codes, dictionary, nulls };
  try {
    return evaluate({ length: size + 1, columns });
  } catch (error) {
    // The entry at fault may belong to no row that gets here, so only the rows can tell.
    if (isStagelightError(error)) return 'failed';
    throw error;
  }
}

function lookUp(results: Column, { codes, nulls, dictionary }: TextColumn): Column {
  const missing = dictionarySize(dictionary);
  if (!nulls) {
    const isWhole = results.nulls?.indexOf(1) === missing;
    return takeColumn(isWhole ? { ...results, nulls: null } : results, codes);
  }
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < rows.length; row++) rows[row] = nulls[row] ? missing : codes[row]!;
  return takeColumn(results, rows);
}

/**
 * Speeds up an expression that reads one text column and nothing else. It goes row by row until
 * the repeated rows have cost half of what the whole dictionary would, then evaluates every entry
 * once and looks the rows up. Text that hardly repeats, or is mostly filtered out, never gets there.
 */
export function perEntry(evaluate: Evaluator, index: number): Evaluator {
  let memory: Memory | undefined;
  return (batch) => {
    const column = batch.columns[index] as TextColumn;
    const { dictionary, codes } = column;
    if (isSequence(codes)) return evaluate(batch);
    if (memory?.dictionary !== dictionary) {
      memory = { dictionary, seen: new Uint8Array(dictionarySize(dictionary)), repeats: 0 };
    }
    if (!memory.results) {
      memory.repeats += countRepeats(memory.seen, codes);
      if (memory.repeats * 2 <= memory.seen.length) return evaluate(batch);
      memory.results = evaluateEntries(evaluate, index, dictionary);
    }
    return memory.results === 'failed' ? evaluate(batch) : lookUp(memory.results, column);
  };
}
