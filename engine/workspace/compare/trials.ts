import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isStagelightError, StagelightError } from '../../model/errors.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { applyEvent, createRunState } from '../../model/run-state/index.ts';
import type { RunEvent } from '../../model/events.ts';
import type { Engine, JobRequest, RunOutput } from '../../jobs/runner/engine.ts';
import { measure, type Measurement } from './measurement.ts';

export interface Contender {
  label: string;
  settings: RunSettings;
}

/** All that one variant did on one input. */
export interface Trial extends Contender {
  warmUp: Measurement;
  runs: Measurement[];
  startupMs: number;
  /** Of its latest run, in `folder`. */
  output: RunOutput;
  folder: string;
}

export interface Bench {
  engine: Engine;
  repeat: number;
  cache: 'warm' | 'cold';
  /** Holds the results; the caller removes it. */
  folder: string;
  signal?: AbortSignal;
  /** Called before each run. */
  onRun(activity: string, trials: Trial[]): void;
}

/** Lets the last run's memory be collected before the next one is timed. */
const SETTLE_MS = 5;

async function runOnce(bench: Bench, request: JobRequest, { label, settings }: Contender) {
  const { engine, signal } = bench;
  signal?.throwIfAborted();
  if (bench.cache === 'cold') engine.clearCache();
  await setTimeout(SETTLE_MS);
  const startupMs = settings.engine === 'spark' ? 0 : await engine.warmUp(settings.workers!);
  const folder = await mkdtemp(join(bench.folder, 'run-'));
  const state = createRunState();
  const onEvent = (event: RunEvent) => applyEvent(state, event);
  try {
    const output = await engine.run({ ...request, settings }, { folder, signal, onEvent });
    return { measurement: measure(state), startupMs, output, folder };
  } catch (error) {
    if (!isStagelightError(error) || error.code === 'cancelled') throw error;
    throw new StagelightError(error.code, `${label}: ${error.message}`, error.span);
  }
}

/**
 * Warms every variant up, then times them in rounds, one run at a time. Each round starts with the
 * next variant, so that neither a drift in the machine's speed nor a place in line favours one.
 */
export async function runTrials(
  bench: Bench,
  request: JobRequest,
  contenders: Contender[],
): Promise<Trial[]> {
  const trials: Trial[] = [];
  let { tables } = request;
  for (const contender of contenders) {
    bench.onRun(`${contender.label}, warm-up`, trials);
    const { measurement, ...run } = await runOnce(bench, { ...request, tables }, contender);
    trials.push({ ...contender, ...run, warmUp: measurement, runs: [] });
    // From here on the files are open and their types settled, so no timed run pays for that.
    tables = run.output.tables;
  }
  for (let round = 0; round < bench.repeat; round++) {
    for (let turn = 0; turn < trials.length; turn++) {
      const trial = trials[(round + turn) % trials.length]!;
      bench.onRun(`${trial.label}, run ${round + 1} of ${bench.repeat}`, trials);
      const { measurement, output, folder } = await runOnce(bench, { ...request, tables }, trial);
      await rm(trial.folder, { recursive: true, force: true });
      trial.runs.push(measurement);
      Object.assign(trial, { output, folder });
    }
  }
  return trials;
}
