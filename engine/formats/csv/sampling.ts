import { Trait } from './kernel/shared.as.ts';
import { givenType } from './options.ts';
import type { ColumnReport, Evidence, Partition, PartitionReport, Reading } from './reading.ts';
import { readPartition } from './scan/partition-reader.ts';
import { addEvidence, isMostlyText, noEvidence } from './values/evidence.ts';
import { columnTraits, withTypes } from './values/typing.ts';

const SAMPLE_BYTES = 2 ** 17;
const LEAST_PER_FILE = 2 ** 13;
/** How far to look for a first value in a column that the sample left blank. */
const SEARCH_BYTES = 2 ** 24;

const weight = ({ values, missingWords, strays }: Evidence) => values + missingWords + strays;

/** The reading with what the reports show about its columns, and the types that follow. */
export function withEvidence(
  reading: Reading,
  partitions: Partition[],
  reports: PartitionReport[],
): Reading {
  const sources = reading.sources.map((source) => ({ ...source, traits: [...source.traits] }));
  const found = new Map<number, Evidence>();
  const add = (traits: number[], report: ColumnReport) => {
    traits[report.column]! |= report.traits;
    if (reading.columns[report.column]!.confirmed) return;
    if (!found.has(report.column)) found.set(report.column, noEvidence());
    addEvidence(found.get(report.column)!, report);
  };
  reports.forEach(({ columns }, i) => {
    for (const report of columns) add(sources[partitions[i]!.source]!.traits, report);
  });
  const columns = reading.columns.map((known, column) => {
    const evidence = found.get(column);
    return evidence && weight(evidence) >= weight(known) ? { ...known, ...evidence } : known;
  });
  return withTypes({ ...reading, sources, columns });
}

function readTops(reading: Reading, bytes: number, columns: number[]): Reading {
  const each = Math.max(LEAST_PER_FILE, Math.ceil(bytes / reading.sources.length));
  const partitions = reading.sources.map(({ start, end }, source) => {
    const to = Math.min(end, start + each);
    return { source, from: start, to, bytes: to - start, exact: true, round: 0 };
  });
  const reports = partitions.map((partition) => readPartition(reading, partition, columns));
  return withEvidence(reading, partitions, reports);
}

/** Guesses the types from the top of each file. */
export function withSampledTypes(untyped: Reading): Reading {
  if (untyped.options.format === 'lines') return untyped;
  const all = [...untyped.fields.keys()];
  let reading = readTops(untyped, SAMPLE_BYTES, all);
  for (let bytes = SAMPLE_BYTES; bytes < Math.min(SEARCH_BYTES, reading.bytes);) {
    const blank = blankColumns(reading);
    if (blank.length === 0) break;
    reading = readTops(reading, (bytes = Math.min(bytes * 16, SEARCH_BYTES)), blank);
  }
  // A column that is text at the top need not be searched for numbers all the way down.
  reading.columns.forEach((evidence, column) => {
    if (isMostlyText(evidence, 0)) reading.sources[0]!.traits[column]! |= Trait.Text;
  });
  return reading;
}

/** The columns that are text only because no value has been seen in them yet. */
export function blankColumns(reading: Reading): number[] {
  return reading.fields.flatMap(({ name }, column) => {
    const isSettled = reading.columns[column]!.confirmed || givenType(reading.options, name);
    return isSettled || columnTraits(reading, column) & ~(Trait.Padded | Trait.QuestionMark)
      ? []
      : [column];
  });
}
