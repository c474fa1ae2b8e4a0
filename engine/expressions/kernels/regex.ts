// Functions of a constant regular expression, on the bytes of a dictionary's entries. The rows that the
// kernel is unsure of go through the plain form, as all do where the pattern is beyond it.
import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { gatherArray, gatherColumn } from '../../columns/lending.ts';
import { inStretches } from '../../columns/stretches.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { replacementPieces } from '../java/regex.ts';
import { literalNumber, literalText } from '../type-rules.ts';
import { entriesAsRows } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { regexProgram, type RegexProgram } from './regex-program.ts';
import { cutEntries, type Cut } from './text-cuts.ts';
import { entriesOf } from './text-entries.ts';

/** A replacement that makes its text longer than this is left to the plain form. */
const MOST_GROWTH = 3;
/** If it is unsure of most of so many rows, the kernel is not tried again. */
const LEAST_TRIAL_ROWS = 256;

/** Gives a value for each entry, and writes an `Answer` for each. */
type OverEntries = (entries: Dictionary, answers: Uint8Array, scratch: Arena) => Column;

function programOf({ args }: Call): RegexProgram | null {
  const pattern = literalText(args[1]);
  return pattern === undefined ? null : regexProgram(pattern);
}

function withPlainForm(plain: ColumnFunction, kernel: OverEntries): ColumnFunction {
  let isMostlyUnsure = false;
  return (args, length, scratch) => {
    if (isMostlyUnsure) return plain(args, length, scratch);
    const column = args[0] as TextColumn;
    const { entries, places } = entriesOf(column, scratch);
    const answers = scratch.octets(dictionarySize(entries));
    const made = kernel(entries, answers, scratch);
    const listed = scratch.ints(length);
    const rowAnswers = gatherArray(answers, places, scratch);
    const count = expressionKernels().listUnsure(rowAnswers, column.nulls, length, listed);
    if (count === 0) return { ...gatherColumn(made, places, scratch), nulls: column.nulls };
    isMostlyUnsure = count * 2 > length && length >= LEAST_TRIAL_ROWS;
    const unsure = listed.subarray(0, count);
    const others = plain(
      args.map((arg) => gatherColumn(arg, unsure, scratch)),
      count,
      scratch,
    );
    const sources = scratch.join([places]);
    unsure.forEach((row, i) => (sources[row] = answers.length + i));
    return {
      ...gatherColumn(concatColumns([made, others]), sources, scratch),
      nulls: column.nulls,
    };
  };
}

export function findingMatch(call: Call, plain: ColumnFunction): ColumnFunction {
  const program = programOf(call);
  if (!program) return plain;
  const { steps, sets } = program;
  return withPlainForm(plain, (entries, answers, scratch) => {
    const values = scratch.octets(answers.length);
    inStretches(entries, (text, offsets, first, end) =>
      expressionKernels().findMatches(
        steps,
        sets,
        text,
        offsets,
        end - first,
        values.subarray(first),
        answers.subarray(first),
      ),
    );
    return { kind: 'boolean', values, nulls: null };
  });
}

export function extractingGroup(call: Call, plain: ColumnFunction): ColumnFunction {
  const program = programOf(call);
  const group = call.args[2] ? literalNumber(call.args[2]) : 1;
  if (!program || group === undefined || group < 0 || group > program.groups) return plain;
  const { steps, sets } = program;
  return withPlainForm(plain, (entries, answers, scratch) => {
    const cut: Cut = (text, offsets, to, ends, first) =>
      expressionKernels().extractGroups(
        steps,
        sets,
        group,
        text,
        offsets,
        ends.length,
        to,
        ends,
        answers.subarray(first),
      );
    return entriesAsRows(cutEntries(entries, cut, 1, scratch), null);
  });
}

export function replacingMatches(call: Call, plain: ColumnFunction): ColumnFunction {
  const [program, replacement] = [programOf(call), literalText(call.args[2])];
  if (!program || program.mayMatchNothing || replacement === undefined) return plain;
  const { steps, sets, groups } = program;
  const parts = replacementPieces(literalText(call.args[1])!)(replacement);
  if (
    parts.some((part) => typeof part === 'function' || (typeof part === 'number' && part > groups))
  )
    return plain;
  const literals = Buffer.from(parts.filter((part) => typeof part === 'string').join(''));
  let end = 0;
  const pieces = Int32Array.from(
    parts.flatMap((part) =>
      typeof part === 'string' ? [end, (end += Buffer.byteLength(part))] : [-1, part as number],
    ),
  );
  return withPlainForm(plain, (entries, answers, scratch) => {
    const cut: Cut = (text, offsets, to, ends, first) =>
      expressionKernels().replaceMatches(
        steps,
        sets,
        groups,
        pieces,
        parts.length,
        literals,
        text,
        offsets,
        ends.length,
        to,
        to.length,
        ends,
        answers.subarray(first),
      );
    return entriesAsRows(cutEntries(entries, cut, MOST_GROWTH, scratch), null);
  });
}
