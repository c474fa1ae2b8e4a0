import { Option, type Command } from 'commander';
import { closeSync, openSync, writeSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Engine, JobRequest } from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';
import type { RunEvent } from '../engine/model/events.ts';
import { formatCount, formatDuration, plural } from '../engine/model/figures.ts';
import type { RunSettings } from '../engine/model/run-settings.ts';
import {
  applyEvent,
  createRunState,
  scriptOutput,
  type RunState,
} from '../engine/model/run-state/index.ts';
import { addJobOptions, settingsOf, withJob, type JobFlags } from './job-options.ts';
import { progressBar } from './progress-bar.ts';
import { isClusterPath } from './table-arguments.ts';
import { UsageError, wholeNumber } from './usage.ts';
import {
  checkDestination,
  formatOf,
  RESULT_FORMATS,
  writeResult,
  type ResultFlags,
} from './write-result.ts';

interface RunFlags extends JobFlags, ResultFlags {
  events?: string;
  result: string;
}

/** With `--out` on a cluster, Spark writes the result there, and only its first rows come back. */
function clusterOutput({ out, format }: RunFlags): RunSettings['output'] {
  if (out === undefined || !isClusterPath(out)) return undefined;
  if (format === undefined || format === 'csv' || format === 'parquet')
    return { path: out, format };
  throw new UsageError('A result on a cluster is written as csv or parquet.');
}

function reportAside(state: RunState): void {
  const { counters, log } = scriptOutput(state);
  for (const { line } of log) console.error(`log: ${line}`);
  for (const [name, value] of counters) console.error(`counter: ${name} = ${formatCount(value)}`);
  for (const { message } of state.notices) console.error(`notice: ${message}`);
}

/** Runs a job with a progress bar, and its events in a file if one is named. */
export async function runFollowed(
  engine: Engine,
  request: JobRequest,
  signal: AbortSignal,
  events?: string,
) {
  const state = createRunState();
  // A program has the terminal to itself.
  const draw = request.terminal ? undefined : progressBar();
  const eventFile = events === undefined ? undefined : openSync(events, 'w');
  const onEvent = (event: RunEvent) => {
    applyEvent(state, event);
    draw?.(event);
    if (eventFile !== undefined) writeSync(eventFile, `${JSON.stringify(event)}\n`);
  };
  try {
    return { ...(await engine.run(request, { onEvent, signal })), state };
  } finally {
    if (eventFile !== undefined) closeSync(eventFile);
    reportAside(state);
  }
}

async function run(words: string[], flags: RunFlags): Promise<void> {
  const output = clusterOutput(flags);
  const settings = { ...settingsOf(flags), output };
  const destination: ResultFlags = output ? {} : flags;
  checkDestination(destination);
  const workers = settings.sequential ? 1 : (settings.workers ?? availableParallelism());

  // One run has no use for the column cache, which only later runs could read.
  await withJob(words, flags, { workers, cacheBytes: 0 }, async ({ engine, request, signal }) => {
    const { results, notices, state } = await runFollowed(
      engine,
      { ...request, settings },
      signal,
      flags.events,
    );

    const table = Object.hasOwn(results, flags.result) ? results[flags.result] : undefined;
    if (!table) {
      const names = Object.keys(results).join(', ');
      throw new StagelightError(
        'invalid-request',
        `The job has no result ${flags.result}; it has ${names}.`,
      );
    }
    await writeResult(engine, table, notices, { ...destination, threads: workers }, signal);
    if (process.stderr.isTTY && (formatOf(destination) === 'table' || flags.out !== undefined)) {
      const on = plural(state.workers, state.engine === 'spark' ? 'executor' : 'worker');
      console.error(`${plural(table.rows, 'row')} in ${formatDuration(state.time)} on ${on}`);
    }
  });
}

export function addRunCommand(program: Command): void {
  addJobOptions(program.command('run').description('run a job on files'))
    .option('--workers <N>', "worker threads (default: the machine's cores)", wholeNumber)
    .option('--sequential', 'one thread, one partition and no shuffle')
    .option('--kill-worker-after <N>', 'terminate the worker that starts the Nth task', wholeNumber)
    .addOption(new Option('--format <NAME>', 'of the result').choices(RESULT_FORMATS))
    .option('--out <PATH>', 'write the result here, not to standard output')
    .option('--raw', 'in CSV, leave text that a spreadsheet would run as a formula as it is')
    .option(
      '--result <NAME>',
      'which result: k-means also has assignments, iterations and costs',
      'result',
    )
    .option('--events <FILE>', "write the run's event log, as JSON Lines")
    .action(run);
}
