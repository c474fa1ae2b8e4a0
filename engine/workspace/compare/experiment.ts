import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { labelVariants } from '../../model/comparison-variants.ts';
import type { Comparison, ComparisonProgress, Experiment } from '../../model/comparison.ts';
import { StagelightError } from '../../model/errors.ts';
import { isProgram, type JobKind } from '../../model/job.ts';
import type { Engine, JobRequest } from '../../jobs/runner/engine.ts';
import { assembleComparison, type MeasuredVariant } from './assemble.ts';
import { checkResults } from './same-result.ts';
import { runSweep, SWEEP_FRACTIONS } from './sweep.ts';
import { runTrials, type Bench, type Contender, type Trial } from './trials.ts';

export interface CompareOptions {
  onProgress?: (progress: ComparisonProgress) => void;
  signal?: AbortSignal;
  /** Where results are kept until they have been checked; the system's temporary folder if unstated. */
  scratchFolder?: string;
}

export function checkExperiment(kind: JobKind, { sweep }: Experiment): void {
  if (!sweep || !isProgram(kind)) return;
  const message = 'A program opens its files whole, so it cannot be swept over sizes.';
  throw new StagelightError('invalid-request', message);
}

function contendersOf(request: JobRequest, { variants }: Experiment): Contender[] {
  // A drill and an output folder belong to one run, not to what is compared with that run.
  const { killWorkerAfter, output, ...common } = request.settings ?? {};
  const resolved = variants.map((variant) => {
    const settings = { ...common, ...variant.settings };
    settings.workers = settings.sequential ? 1 : (settings.workers ?? availableParallelism());
    return { label: variant.label, settings };
  });
  const labels = labelVariants(resolved);
  return resolved.map(({ settings }, i) => ({ label: labels[i]!, settings }));
}

async function checkTrials(trials: Trial[], signal?: AbortSignal): Promise<MeasuredVariant[]> {
  const outcomeOf = ({ settings, output }: Trial) => ({ settings, results: output.results });
  const measured: MeasuredVariant[] = [];
  for (const trial of trials) {
    const { label, settings, runs, warmUp } = trial;
    const result =
      trial === trials[0]
        ? { match: 'identical' as const }
        : await checkResults(outcomeOf(trials[0]!), outcomeOf(trial), signal);
    const startupMs = trial.startupMs + warmUp.startupMs;
    measured.push({ label, settings, runs, startupMs, stagingMs: warmUp.stagingMs, result });
  }
  return measured;
}

/** Runs one job under each variant's settings. Nothing else may run on the engine meanwhile. */
export async function compareVariants(
  engine: Engine,
  request: JobRequest,
  experiment: Experiment,
  { onProgress, signal, scratchFolder = tmpdir() }: CompareOptions = {},
): Promise<Comparison> {
  checkExperiment(request.job.kind, experiment);
  const { repeat, cache } = experiment;
  const contenders = contendersOf(request, experiment);
  const sizes = 1 + (experiment.sweep ? SWEEP_FRACTIONS.length : 0);
  const total = sizes * contenders.length * (1 + repeat);
  let done = 0;
  const onRun = (activity: string, trials: Trial[]) => {
    const variants = contenders.map(({ label }, i) => ({
      label,
      timesMs: trials[i]?.runs.map((run) => run.ms) ?? [],
    }));
    onProgress?.({ done: done++, total, activity, variants });
  };

  await mkdir(scratchFolder, { recursive: true });
  const folder = await mkdtemp(join(scratchFolder, 'stagelight-compare-'));
  const bench: Bench = { engine, repeat, cache, folder, signal, onRun };
  try {
    const trials = await runTrials(bench, request, contenders);
    const sweep = experiment.sweep ? await runSweep(bench, request, trials) : undefined;
    done = total;
    onRun('Checking the results', trials);
    const comparison = assembleComparison(await checkTrials(trials, signal));
    return { ...comparison, method: { repeat, cache }, sweep };
  } catch (error) {
    throw signal?.aborted
      ? new StagelightError('cancelled', 'The comparison was cancelled.')
      : error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
