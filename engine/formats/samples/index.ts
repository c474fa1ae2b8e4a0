import { closeSync, openSync, writeFileSync } from 'node:fs';
import { StagelightError } from '../../model/errors.ts';
import { links } from './links.ts';
import { listings } from './listings.ts';
import { orders } from './orders.ts';
import { Random } from './random.ts';
import { readings } from './readings.ts';
import { RowWriter } from './row-writer.ts';
import { sales } from './sales.ts';
import type { SampleGenerator } from './sample.ts';
import { shoppers } from './shoppers.ts';
import { text } from './text.ts';

const SAMPLES = new Map(
  Object.entries({ links, listings, orders, readings, sales, shoppers, text }),
);
const SEED = 20_240_327;

export function sampleNames(): string[] {
  return [...SAMPLES.keys()];
}

export function findSample(name: string): SampleGenerator {
  const sample = SAMPLES.get(name);
  if (sample) return sample;
  const message = `There is no sample "${name}". The samples are ${sampleNames().join(', ')}.`;
  throw new StagelightError('not-found', message);
}

export function sampleInfo(name: string): { fileName: string; rows: number } {
  const { fileName, rows } = findSample(name);
  return { fileName, rows };
}

/** Gives the first rows of a sample of `rows` rows as CSV, which is the same every time. */
export function generateRows(
  name: string,
  rows: number,
  take: (text: Uint8Array) => void,
  first = rows,
): void {
  const out = new RowWriter(take);
  const writeRow = findSample(name).start(out, new Random(SEED), rows);
  for (let row = 0; row < Math.min(first, rows); row++) {
    writeRow(row);
    out.endRow();
  }
  out.flush();
}

export function writeSample(name: string, path: string, rows = findSample(name).rows): void {
  const { header } = findSample(name);
  const file = openSync(path, 'w');
  try {
    if (header) writeFileSync(file, `${header}\n`);
    generateRows(name, rows, (text) => writeFileSync(file, text));
  } finally {
    closeSync(file);
  }
}
