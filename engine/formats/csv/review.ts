import { StagelightError } from '../../model/errors.ts';
import { readingNotices } from './notices/index.ts';
import { checkBoundaries } from './partitions.ts';
import type { Partition, PartitionReport, Reading, Source, Verdict } from './reading.ts';
import { reviseLayout, reviseTotals, type Revision } from './revisions.ts';
import { withEvidence, withSampledTypes } from './sampling.ts';
import { columnFormat, tableOf } from './table.ts';
import { tallySources, type Tally } from './tally.ts';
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

function refuseBroken(
  { options }: Reading,
  { name }: Source,
  { firstBroken, faults }: Tally,
): void {
  if (!firstBroken || (options['bad-rows'] === 'skip' && !firstBroken.fatal)) return;
  const { line, cause, text, fatal } = firstBroken;
  const others = faults.broken!.count - 1;
  const more = others > 0 ? ` ${others} more ${others > 1 ? 'rows are' : 'row is'} broken.` : '';
  const advice = fatal
    ? 'Check the file, or raise the limit.'
    : `Mend the line, ${cause.includes('quote') ? 'read quotes as text with quote=none, ' : ''}or leave such rows out with bad-rows=skip.${more}`;
  const message = `Line ${line} of ${name} ${cause}:\n  ${text}\n${advice}`;
  throw new StagelightError(fatal ? 'limit-exceeded' : 'invalid-input', message);
}

/** By now the evidence has widened every type that it could, so these are types that were given. */
function refuseMisfits(
  { fields }: Reading,
  source: Source,
  { misfits }: Tally,
  columns: Set<number>,
): void {
  for (const [column, { line, value }] of misfits) {
    if (!columns.has(column)) continue;
    const { name, type } = fields[column]!;
    throw new StagelightError(
      'invalid-input',
      `Line ${line} of ${source.name} has "${value.slice(0, 80)}" in ${name}, which is not ${type === 'integer' ? 'an' : 'a'} ${type}. Choose another type, or treat such values as missing with missing.${name}=*.`,
    );
  }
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
  sources.forEach((source, i) => refuseBroken(reading, source, tallies[i]!));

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
