import {
  ROW_FAULTS,
  type BrokenRow,
  type FaultTally,
  type Partition,
  type PartitionReport,
  type Reading,
} from './reading.ts';

/** The reports of one source's partitions, added up, with lines numbered as in the file. */
export interface ScanTally {
  rows: number;
  faults: FaultTally;
  firstBroken?: BrokenRow;
  backslashes: number;
  extent: number;
  multibyte: boolean;
  foreignText: string;
  sums: Map<number, number>;
  misfits: Map<number, { line: number; value: string }>;
}

const ENOUGH_FOREIGN_TEXT = 8192;

function add(tally: ScanTally, report: PartitionReport, firstLine: number): void {
  const placed = <T extends { line: number }>(found: T) => ({
    ...found,
    line: firstLine + found.line,
  });
  tally.rows += report.rows;
  tally.backslashes += report.backslashes;
  tally.extent = Math.max(tally.extent, report.extent);
  tally.multibyte ||= report.multibyte;
  if (tally.foreignText.length < ENOUGH_FOREIGN_TEXT) tally.foreignText += report.foreignText ?? '';
  if (report.firstBroken && (!tally.firstBroken || report.firstBroken.fatal)) {
    tally.firstBroken = placed(report.firstBroken);
  }
  for (const kind of ROW_FAULTS) {
    const found = report.faults[kind];
    if (found) (tally.faults[kind] ??= { ...placed(found), count: 0 }).count += found.count;
  }
  for (const { column, sum, misfit } of report.columns) {
    tally.sums.set(column, (tally.sums.get(column) ?? 0) + sum);
    if (misfit && !tally.misfits.has(column)) tally.misfits.set(column, placed(misfit));
  }
}

export function tallySources(
  { sources }: Reading,
  partitions: Partition[],
  reports: PartitionReport[],
): ScanTally[] {
  const lines = sources.map((source) => source.firstLine);
  const tallies = sources.map((): ScanTally => ({
    rows: 0,
    faults: {},
    backslashes: 0,
    extent: 0,
    multibyte: false,
    foreignText: '',
    sums: new Map(),
    misfits: new Map(),
  }));
  for (const [i, report] of reports.entries()) {
    const { source } = partitions[i]!;
    add(tallies[source]!, report, lines[source]!);
    lines[source]! += report.lines;
    if (report.firstBroken?.fatal) break;
  }
  return tallies;
}
