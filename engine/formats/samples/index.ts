import { StagelightError } from '../../model/errors.ts';
import { listings } from './listings.ts';
import { orders } from './orders.ts';
import { Random } from './random.ts';
import { readings } from './readings.ts';
import { RowWriter } from './row-writer.ts';
import { sales } from './sales.ts';
import type { Sample } from './sample.ts';
import { shoppers } from './shoppers.ts';
import { text } from './text.ts';

const SAMPLES = new Map(Object.entries({ listings, orders, readings, sales, shoppers, text }));
const SEED = 20_240_327;

export function sampleNames(): string[] {
  return [...SAMPLES.keys()];
}

function findSample(name: string): Sample {
  const sample = SAMPLES.get(name);
  if (sample) return sample;
  const message = `There is no sample "${name}". The samples are ${sampleNames().join(', ')}.`;
  throw new StagelightError('not-found', message);
}

export function sampleInfo(name: string): { fileName: string; rows: number } {
  const { fileName, rows } = findSample(name);
  return { fileName, rows };
}

/** The same name and row count always give the same bytes. */
export function writeSample(name: string, path: string, rows?: number): void {
  const sample = findSample(name);
  const count = rows ?? sample.rows;
  const out = new RowWriter(path);
  try {
    if (sample.header) out.bytes(Buffer.from(sample.header)).endRow();
    const writeRow = sample.start(out, new Random(SEED), count);
    for (let row = 0; row < count; row++) {
      writeRow(row);
      out.endRow();
    }
    out.flush();
  } finally {
    out.close();
  }
}
