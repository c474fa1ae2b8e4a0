import type { Partition, PartitionReport, Reading, Verdict } from './reading.ts';

/** After this many rounds of wrong guesses, the rest of a file is read in one piece. */
const MOST_GUESSES = 3;

function partition(source: number, from: number, to: number, exact: boolean, round = 0): Partition {
  return { source, from, to, bytes: to - from, exact, round };
}

/** Cuts each source into equal pieces of at most `partitionBytes`, without reading any. */
export function planPartitions({ sources }: Reading, partitionBytes: number): Partition[] {
  return sources.flatMap(({ start, end }, source) => {
    const count = Math.max(1, Math.ceil((end - start) / partitionBytes));
    const cut = (i: number) => start + Math.round(((end - start) * i) / count);
    return Array.from({ length: count }, (_, i) => partition(source, cut(i), cut(i + 1), i === 0));
  });
}

/**
 * Checks that each partition began where the one before it ended. Once a wrong one is corrected its
 * end is unknown, so the next one is trusted for now: that way one round mends many places.
 */
export function checkBoundaries(
  partitions: Partition[],
  reports: PartitionReport[],
): Extract<Verdict, { kind: 'redo' }> | undefined {
  const round = partitions.reduce((most, one) => Math.max(most, one.round), 0) + 1;
  const corrected = [...partitions];
  const indexes: number[] = [];
  const redo = (index: number, from: number, to: number) => {
    corrected[index] = partition(partitions[index]!.source, Math.min(from, to), to, true, round);
    indexes.push(index);
  };

  let expected: number | undefined;
  for (let i = 0; i < partitions.length; i++) {
    const { source, from, to } = partitions[i]!;
    const { span, firstBroken } = reports[i]!;
    if (source !== partitions[i - 1]?.source) expected = from;
    const isRight = expected === undefined || (span ? span.start === expected : expected >= to);
    if (isRight) {
      // Reading stopped there, so nothing after it can be checked, and nothing needs to be.
      if (firstBroken?.fatal && indexes.length === 0) return undefined;
      expected = firstBroken?.fatal ? undefined : (span?.end ?? expected);
    } else if (round > MOST_GUESSES) {
      const last = partitions.findLastIndex((other) => other.source === source);
      const end = partitions[last]!.to;
      redo(i, expected!, end);
      while (i < last) redo(++i, end, end);
    } else {
      redo(i, expected!, to);
      if (expected! < to) expected = undefined;
    }
  }
  return indexes.length > 0 ? { kind: 'redo', partitions: corrected, indexes } : undefined;
}
