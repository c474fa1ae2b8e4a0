// JSON as a table source. The columns are guessed from the first records. Every task reports the shape
// of its own, and the job is planned again if they add a field or change a type. Start at records.ts.
import { StagelightError } from '../../../model/errors.ts';
import { sum } from '../../../model/statistics.ts';
import { offering } from '../../csv/notices/wording.ts';
import type { Review, TableSource } from '../../source.ts';
import { noticesFor } from '../../typed/reading.ts';
import { lineAt, type Cuts } from './outline.ts';
import { withColumns, type JsonFile, type JsonReading } from './reading.ts';
import {
  readRecords,
  skipsBroken,
  type BrokenRecord,
  type JsonReport,
  type JsonSplit,
} from './records.ts';
import { mergeShapes } from './shape.ts';

interface JsonInput {
  kind: 'text';
  reading: JsonReading;
}

const MOST_SAMPLED_BLOCKS = 4;

function runsOf(part: JsonFile, bytes: number): Cuts[] {
  if (part.layout === 'lines') {
    const { start, size } = part;
    const count = Math.max(1, Math.round((size - start) / bytes));
    const at = (i: number) => start + Math.round(((size - start) * i) / count);
    return Array.from({ length: count }, (_, i) => [at(i), at(i + 1)]);
  }
  const runs = [[part.cuts[0]!]];
  for (const cut of part.cuts.slice(1)) {
    const run = runs.at(-1)!;
    if (run.at(-1)! - run[0]! >= bytes) runs.push([run.at(-1)!, cut]);
    else run.push(cut);
  }
  return runs;
}

export function splitsOf(reading: JsonReading, bytes: number): JsonSplit[] {
  const { shape, schema, options, limits } = reading;
  const table = { shape, schema, options, limits };
  return reading.parts.flatMap((part) => {
    const { name, path, size, identity, layout } = part;
    return runsOf(part, bytes).map((cuts, i, runs) => ({
      table,
      file: { name, path, size, identity },
      layout,
      cuts,
      isFirst: i === 0,
      isLast: i === runs.length - 1,
      bytes: cuts.at(-1)! - cuts[0]!,
    }));
  });
}

/** About the first `bytes` of a split. */
export function startOf(split: JsonSplit, bytes: number): JsonSplit {
  if (split.bytes <= bytes) return split;
  const from = split.cuts[0]!;
  const cuts =
    split.layout === 'lines'
      ? [from, from + bytes]
      : split.cuts.filter((_, i, all) => i === 0 || all[i - 1]! < from + bytes);
  const isLast = split.isLast && cuts.at(-1) === split.cuts.at(-1);
  return { ...split, cuts, isLast, bytes: cuts.at(-1)! - from };
}

const described = ({ file }: JsonSplit, { offset, cause }: BrokenRecord) =>
  `${file.name} is not valid JSON: line ${lineAt(file, offset)} ${cause}.`;

export function refusalOf(split: JsonSplit, broken: BrokenRecord): StagelightError {
  const fact = described(split, broken);
  if (split.layout !== 'lines') return new StagelightError('invalid-input', fact);
  const remedy = { label: 'Skip broken lines', read: { 'bad-rows': 'skip' } };
  return offering(fact, 'To skip broken lines, set bad-rows=skip.', [remedy]);
}

/** The reading, with what some of its splits have shown. */
export function withShapes(reading: JsonReading, reports: JsonReport[]): JsonReading {
  const shape = reports.reduce(
    (all, { shape }) => mergeShapes(all, shape, Infinity),
    reading.shape,
  );
  const [count, most] = [shape.fields?.length ?? 0, reading.limits.columns];
  if (count > most) {
    const message = `The records of ${reading.parts[0]!.name} have ${count} different keys, past the limit of ${most} columns.`;
    throw new StagelightError('limit-exceeded', message);
  }
  return withColumns({ ...reading, shape });
}

/** The reading, given the reports of all of its splits. */
export function confirmed(guess: JsonReading, splits: JsonSplit[], reports: JsonReport[]) {
  const fatal = reports.findIndex(({ broken }, i) => broken && !skipsBroken(splits[i]!));
  if (fatal >= 0) throw refusalOf(splits[fatal]!, reports[fatal]!.broken!);
  const first = reports.findIndex(({ broken }) => broken);
  const skipped =
    first < 0
      ? undefined
      : {
          count: sum(reports, ({ brokenCount }) => brokenCount),
          first: described(splits[first]!, reports[first]!.broken!),
        };
  return withShapes({ ...guess, rows: sum(reports, ({ rows }) => rows), skipped }, reports);
}

const isSettled = ({ reading }: JsonInput) => reading.rows !== undefined;

export const jsonSource: TableSource<JsonInput, JsonSplit, JsonReport> = {
  schema: ({ reading }) => reading.schema,
  statistics: ({ reading: { bytes, rows } }) => ({ bytes, rows }),
  splits: ({ reading }, _, splitBytes) => splitsOf(reading, splitBytes),
  sampleSplits({ reading }, count, bytes) {
    const hasBlocks = reading.parts.some(({ layout }) => layout !== 'lines');
    const wanted = hasBlocks ? Math.min(count, MOST_SAMPLED_BLOCKS) : count;
    const all = splitsOf(reading, Math.max(reading.bytes / wanted, bytes * 2));
    const step = Math.ceil(all.length / wanted);
    return all.filter((_, i) => i % step === 0).map((split) => startOf(split, bytes));
  },
  read: (split, { columns }, output) => readRecords(split, columns, output),
  cacheKey: ({ reading }, column) => `${reading.key} ${column}`,
  guesses: {
    review(table, { columns }, splits, reports): Review<JsonInput, JsonSplit> {
      const guess = table.reading;
      const broken = reports.some((report, i) => report.broken && !skipsBroken(splits[i]!));
      const reading = isSettled(table) && !broken ? guess : confirmed(guess, splits, reports);
      if (reading.key === guess.key)
        return {
          kind: 'confirmed',
          table: { ...table, reading },
          notices: noticesFor(reading, columns),
        };
      const reason = 'Later records have other fields, or other types, than the first ones.';
      return { kind: 'revise', table: { ...table, reading }, reason };
    },
    isSettled,
    isCertain: isSettled,
    notices: ({ reading }, { columns }) => noticesFor(reading, columns),
  },
};
