import { readingNotices } from './notices/index.ts';
import { refuseBroken, refuseMisfits } from './notices/refusals.ts';
import { checkBoundaries } from './partitions.ts';
import type { Partition, PartitionReport, Reading, Verdict } from './reading.ts';
import { reviseLayout, reviseTotals, type Revision } from './revisions.ts';
import { withEvidence, withSampledTypes } from './sampling.ts';
import { columnFormat, tableOf } from './table.ts';
import { tallySources } from './tally.ts';
import { examinedColumns } from './values/witnesses.ts';

function revised(reading: Reading, revisions: (Revision | undefined)[]): Verdict | undefined {
  const first = revisions.find(Boolean);
  if (!first) return undefined;
  const layouts = reading.sources.map((source, i) => ({ ...source, ...revisions[i]?.change }));
  return {
    kind: 'revise',
    reading: withSampledTypes(tableOf(layouts, reading)),
    reason: first.reason,
  };
}

function typeChange(before: Reading, after: Reading, column: number): string {
  const { name, type } = after.fields[column]!;
  const was = before.fields[column]!.type;
  return type === was
    ? `A later value shows that ${name} is spelled otherwise than its first values suggested.`
    : `A later value makes ${name} ${type}, not ${was}.`;
}

function coversTable({ sources }: Reading, partitions: Partition[]): boolean {
  const last = partitions.at(-1);
  return last?.source === sources.length - 1 && last.to >= sources.at(-1)!.end;
}

/**
 * Judges the guesses behind a pass over the table, or over its first partitions: the boundaries,
 * then the layout, then the types. Each makes the evidence for the next worthless if it is wrong.
 */
export function reviewPartitions(
  reading: Reading,
  partitions: Partition[],
  columns: number[],
  reports: PartitionReport[],
): Verdict {
  const redo = checkBoundaries(partitions, reports);
  if (redo) return redo;
  const { sources } = reading;
  const tallies = tallySources(reading, partitions, reports);
  const relaid = revised(
    reading,
    sources.map((source, i) => reviseLayout(reading, source, tallies[i]!)),
  );
  if (relaid) return relaid;
  refuseBroken(reading, tallies);

  const typed = withEvidence(reading, partitions, reports);
  const examined = examinedColumns(reading, columns);
  const isWhole = coversTable(reading, partitions);
  const checksTotals =
    isWhole && reading.rows === undefined && sources.some((source) => source.totals);
  const changed = (checksTotals ? examined : columns).find(
    (column) => columnFormat(reading, column) !== columnFormat(typed, column),
  );
  if (changed !== undefined) {
    return { kind: 'revise', reading: typed, reason: typeChange(reading, typed, changed) };
  }
  const seen = new Set(examined);
  if (examinedColumns(typed, columns).some((column) => !seen.has(column))) {
    return {
      kind: 'revise',
      reading: typed,
      reason: 'Other columns may show how a value is spelled.',
    };
  }
  const wanted = new Set(columns);

  sources.forEach((source, i) => refuseMisfits(reading, source, tallies[i]!, wanted));
  const kept =
    checksTotals &&
    revised(
      typed,
      sources.map((source, i) => reviseTotals(typed, source, tallies[i]!)),
    );
  if (kept) return kept;

  const rows = tallies.reduce((sum, tally) => sum + tally.rows, 0);
  const confirmed: Reading = {
    ...typed,
    ...(isWhole && { rows }),
    sources: typed.sources.map((source, i) =>
      isWhole || reading.rows === undefined ? { ...source, faults: tallies[i]!.faults } : source,
    ),
    columns: typed.columns.map((state, i) =>
      isWhole && wanted.has(i) ? { ...state, confirmed: true } : state,
    ),
  };
  return {
    kind: 'confirmed',
    reading: confirmed,
    rows,
    notices: readingNotices(confirmed, columns),
  };
}
