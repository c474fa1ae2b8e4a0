import { describe, expect, it } from 'vitest';
import { eventLog } from '../../../test/event-log.ts';
import { figureColumns } from '../../model/comparison-columns.ts';
import { alignStages } from '../../model/comparison-stages.ts';
import { describeMethod, labelVariants } from '../../model/comparison-variants.ts';
import { foldEvents } from '../../model/run-state/index.ts';
import { assembleComparison } from './assemble.ts';
import { comparisonCsv } from './csv.ts';
import { measure } from './measurement.ts';
import { compareRuns } from './past-runs.ts';
import { renderComparison } from './render.ts';
import { scalingOf } from './scaling.ts';
import { sweepVerdict } from './sweep.ts';
import { differenceOf } from './timing.ts';

const one = (end) =>
  eventLog({
    workers: 1,
    stages: [
      {
        tasks: [
          [1, 0, 400],
          [1, 400, 800],
        ],
      },
    ],
    end,
  });
const two = (end, cores = 2) =>
  eventLog({
    cores,
    stages: [
      {
        tasks: [
          [1, 0, 440],
          [2, 0, 400],
        ],
      },
    ],
    end,
  });

function compare(...logs) {
  return assembleComparison(
    logs.map((runs) => ({
      settings: { workers: runs[0][0].executors.length },
      runs: runs.map((events) => measure(foldEvents(events))),
      startupMs: 0,
      stagingMs: 0,
      result: { match: 'identical' },
    })),
  );
}

const ONE = [1000, 990, 1010, 1005, 995].map(one);
const TWO = [640, 630, 650, 645, 635].map((end) => two(end));

describe('telling a difference from noise', () => {
  it.each([
    [[50], [100], 'unknown'],
    [[50, 52], [100, 103], 'faster'],
    [[50, 90], [100, 103], 'noise'],
    [[50, 51, 52, 53, 54], [100, 101, 102, 103, 104], 'faster'],
    [[50, 51, 52, 53, 54, 55, 56, 900], [100, 101, 102, 103, 104, 105, 106, 107], 'faster'],
    [[90, 110, 95, 120, 85], [100, 105, 98, 115, 92], 'noise'],
    [[99, 99.1, 99.2, 99.3], [100, 100.1, 100.2, 100.3], 'noise'],
    [[150, 151, 152, 153], [100, 101, 102, 103], 'slower'],
  ])('calls %j beside %j %s', (times, baseline, difference) => {
    expect(differenceOf(times, baseline)).toBe(difference);
  });
});

describe('a comparison', () => {
  it('accounts for all of the time beyond the ideal', () => {
    const { variants, verdict } = compare(ONE, TWO);
    expect(variants[1]).toMatchObject({ label: '2 workers', medianMs: 640, speedup: 1.5625 });
    expect(variants[1].scaling).toMatchObject({
      idealSpeedup: 2,
      efficiency: 0.78125,
      lost: { serialMs: 100, imbalanceMs: 20, workMs: 20, shuffleMs: 0 },
    });
    expect(verdict).toBe(
      '2 workers ran 1.56× as fast as 1 worker (640 ms against 1.00 s), 78% of the ideal; most of the rest went to serial work.',
    );
  });

  it('breaks down the median of an even number of runs', () => {
    const [{ medianMs, breakdown }] = compare(ONE.slice(0, 4), TWO.slice(0, 4)).variants;
    expect(Object.values(breakdown).reduce((a, b) => a + b)).toBe(medianMs);
  });

  it('says when more workers are slower, and when they outnumber cores', () => {
    const onOneCore = ONE.map(([start, ...rest]) => [{ ...start, cores: 1 }, ...rest]);
    const { verdict, notes } = compare(
      onOneCore,
      [1500, 1510, 1490, 1505].map((end) => two(end, 1)),
    );
    expect(verdict).toMatch(/^2 workers took 1.50× as long as 1 worker/);
    expect(notes.join()).toMatch(/outnumber this machine's 1 core.*More workers are slower/);
  });

  it('says when a difference is within the noise', () => {
    const { verdict } = compare(
      ONE,
      [900, 1100, 950, 1050, 960].map((end) => two(end)),
    );
    expect(verdict).toContain('within the noise');
  });

  it('works out no efficiency between runs that gave different results', () => {
    const { variants } = compare(ONE, TWO);
    variants[1].result = { match: 'different' };
    expect(scalingOf(variants[1], variants)).toBeUndefined();
  });

  it('prints as text and as CSV', () => {
    const comparison = compare(ONE, TWO);
    expect(renderComparison(comparison)).toMatch(
      /2 workers +640 ms +1.56× +2.00× +78% +630 ms – 650 ms +warm +1 \+ 1/,
    );
    comparison.variants[1].label = 'Two, "warm"';
    expect(comparisonCsv(comparison).split('\n')[2]).toBe(
      '"Two, ""warm""",local,2,1,200,640,630,650,640 630 650 645 635,1.5625,faster,2,0.7813,420,0,20,200,0,0,identical,0',
    );
  });

  it('gives one ideal speed-up on the page and in the figures, beside any baseline', () => {
    const comparison = compare(TWO, ONE, TWO);
    const ideal = figureColumns(comparison.variants).find(({ title }) => title === 'Ideal');
    expect(ideal.entries[2]).toBe('1.28×');
    expect(comparisonCsv(comparison).split('\n')[3].split(',')[11]).toBe('1.28');
  });

  it('says which variants had the cache', () => {
    const comparison = { ...compare(ONE, TWO), method: { repeat: 5 } };
    comparison.variants[1].cached = true;
    expect(describeMethod(comparison)).toContain('a warm column cache for “2 workers” only');
  });

  it('claims neither a difference nor equal results for past runs that cannot show them', async () => {
    const past = [ONE[0], TWO[0]].map((events, i) => ({ runId: `r${i}`, settings: {}, events }));
    expect(await compareRuns(past)).toMatchObject({
      sameResult: false,
      verdict: '2 workers took 640 ms against 1.00 s for 1 worker, from one run each.',
      variants: [{ runId: 'r0' }, { difference: 'unknown', result: { match: 'unchecked' } }],
    });
  });
});

it('names variants for what sets them apart', () => {
  const labels = (...all) => labelVariants(all.map((settings) => ({ settings })));
  expect(labels({ sequential: true }, { workers: 2 }, { engine: 'spark' })).toEqual([
    'Sequential',
    '2 workers',
    'Spark',
  ]);
  expect(labels({ workers: 2 }, { workers: 2, combine: false })).toEqual([
    'Combiner on',
    'Combiner off',
  ]);
  expect(labels({ workers: 2 }, { workers: 2 })).toEqual(['2 workers (A)', '2 workers (B)']);
});

it('finds the size from which a variant always pays', () => {
  const points = ['faster', 'noise', 'faster', 'faster'].map((difference, i) => ({
    rows: 10 ** (i + 2),
    bytes: 1024 * 10 ** i,
    variants: [{}, { difference, speedup: 1.5 }],
  }));
  expect(sweepVerdict(['1 worker', '2 workers'], points)).toBe(
    '2 workers started to pay between 1,000 rows (10 KB) and 10,000 rows (100 KB), where the speed-up is 1.50×.',
  );
});

it("keeps each variant's stages in their order", () => {
  const variants = ['scan merge sort', 'combine merge sort top'].map((names) => ({
    stages: names.split(' ').map((name) => ({ name })),
  }));
  expect(
    alignStages(variants)
      .map(({ name }) => name)
      .join(' '),
  ).toBe('scan combine merge sort top');
});
