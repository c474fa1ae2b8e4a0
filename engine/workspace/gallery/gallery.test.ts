import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { galleryJob, galleryJobs, sampleInfo, sampleNames, writeSample } from './index.ts';

const folder = mkdtempSync(join(tmpdir(), 'samples-'));
afterAll(() => rmSync(folder, { recursive: true }));

function sampleText(name, rows) {
  const path = join(folder, sampleInfo(name).fileName);
  writeSample(name, path, rows);
  return readFileSync(path, 'utf8');
}

it('gives every job a title, a description, a chart and a sample', () => {
  expect(galleryJobs().length).toBeGreaterThanOrEqual(8);
  for (const { id, job } of galleryJobs()) {
    const { title, description, chart, sample } = job.header;
    expect([title, description, chart], id).not.toContain(undefined);
    expect(sampleNames(), id).toContain(sample);
  }
});

it('finds a job by its id alone', () => {
  expect(galleryJob('k-means').job.kind).toBe('k-means');
  expect(galleryJob('../jobs/k-means')).toBeUndefined();
});

describe('samples', () => {
  it.each(sampleNames())('%s is the same every time, and whole across buffers', (name) => {
    const text = sampleText(name, 40_000);
    expect(sampleText(name, 40_000) === text).toBe(true);
    const lines = text.slice(0, -1).split('\n');
    expect(lines).toHaveLength(name === 'text' ? 40_000 : 40_001);
    if (name === 'text') return;
    const widths = lines.map((line) => line.replace(/"[^"]*"/g, '').split(',').length);
    expect(new Set(widths).size).toBe(1);
    expect(text).toContain(',,');
  });

  it('repeats a few listings exactly', () => {
    const lines = sampleText('listings', 40_000).trim().split('\n');
    const ids = new Set(lines.map((line) => line.split(',')[0]));
    expect(new Set(lines).size).toBe(ids.size);
    expect(lines.length - ids.size).toBeGreaterThan(200);
  });

  it('names the samples when asked for another', () => {
    expect(() => sampleInfo('sails')).toThrow('The samples are links, listings, orders');
  });
});
