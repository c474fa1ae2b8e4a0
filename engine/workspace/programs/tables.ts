import { findSample, sampleNames } from '../../formats/samples/index.ts';
import type { Job } from '../../model/job.ts';
import { datasetFor } from '../../model/dataset-names.ts';
import { programReads } from './reads.ts';

const LIKE_A_FILE = /^[^-].*\.[a-z][a-z\d]{1,6}$/i;

/** The names under which a program wants datasets: its arguments first, and then those in its text. */
export function programTables(
  kind: 'program' | 'python',
  { source, header }: Job,
  args: unknown,
  datasets: { name: string }[],
): string[] {
  const { names, usesArgs } = programReads(kind, source);
  const given = Array.isArray(args) ? args.map(String) : [];
  const wanted =
    given.length > 0
      ? given.filter(
          (word) => word === 'input' || LIKE_A_FILE.test(word) || datasetFor(word, datasets),
        )
      : usesArgs || header.sample !== undefined
        ? ['input']
        : [];
  return [...new Set([...wanted, ...names])];
}

/** A program does not say what it needs, so it is known to fit only data that is shaped as its sample is. */
export function fitsAsSample({ header }: Job, columns: string[], isLines: boolean): boolean {
  if (header.sample === undefined || !sampleNames().includes(header.sample)) return false;
  const wanted = findSample(header.sample).header?.split(',');
  return wanted ? wanted.every((name, i) => name === columns[i]) : isLines;
}
