// What `run` and `compare` share: the job, its tables, and how it is run.
import { Option, type Command } from 'commander';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import {
  galleryJob,
  galleryJobs,
  parseJob,
  type Engine,
  type JobRequest,
} from '../engine/index.ts';
import { isStagelightError, StagelightError, type Span } from '../engine/model/errors.ts';
import type { Job } from '../engine/model/job.ts';
import { runSettingsSchema, type RunSettings } from '../engine/model/run-settings.ts';
import { formatSize } from '../engine/model/size.ts';
import {
  addEngineOptions,
  engineOptionsOf,
  withEngine,
  type EngineFlags,
} from './engine-options.ts';
import { isClusterPath, pathsByTable, tableOf } from './table-arguments.ts';
import { collectPairs, flagOf, UsageError, wholeNumber } from './usage.ts';

export interface JobFlags extends EngineFlags {
  sql?: string;
  param?: Record<string, string>;
  column?: Record<string, string>;
  read?: Record<string, string>;
}

/** Adds the arguments and every shared flag. Each command has a `--workers` of its own. */
export function addJobOptions(command: Command): Command {
  command
    .usage('[options] (JOB | --sql TEXT) [TABLE=]FILE...')
    .argument('[words...]', 'a gallery id or job file, then the files of each table')
    .option('--sql <TEXT>', 'a query to run in place of a job')
    .option('--param <NAME=VALUE>', 'a job parameter; lists are JSON', collectPairs)
    .option('--column <ROLE=HEADER>', "which column plays one of the job's roles", collectPairs);
  return addSettingOptions(command);
}

/** How files are read, and how and where a job runs. */
export function addSettingOptions(command: Command): Command {
  command
    .option(
      '--read <KEY=VALUE>',
      'override how files are read; `inspect` lists the keys',
      collectPairs,
    )
    .option('--partition-size <SIZE>', 'input per task, such as 8MB')
    .option('--reducers <N>', 'tasks after a shuffle', wholeNumber)
    .option('--no-combine', 'no aggregation before a shuffle')
    .option('--no-cache', 'read the text again for each pass, and persist nothing')
    .addOption(
      new Option('--shuffle <WHERE>', 'where shuffled data goes').choices(['memory', 'disk']),
    )
    .option('--memory <SIZE>', 'the budget past which operators spill to disk')
    .addOption(new Option('--engine <NAME>', 'where the job runs').choices(['local', 'spark']));
  return addEngineOptions(command);
}

/** The run settings among a command's flags. */
export function settingsOf(flags: object): RunSettings {
  const parsed = runSettingsSchema.safeParse(flags);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0]!;
  throw new UsageError(`${flagOf(String(path[0]))}: ${message}.`);
}

/** A gallery job by its id, or the job in a file. */
export function findJob(
  word: string,
  mostBytes: number,
): { source: string; fileName: string; job?: Job } {
  const file = statSync(word, { throwIfNoEntry: false });
  const listed = galleryJob(word);
  if (listed) return { ...listed, source: listed.job.source };
  if (!file?.isFile()) {
    const ids = galleryJobs()
      .map(({ id }) => id)
      .join(', ');
    throw new StagelightError(
      'invalid-job',
      `${word} is neither a job file nor in the gallery: ${ids}.`,
    );
  }
  if (file.size > mostBytes) {
    const message = `${word} is over the limit of ${formatSize(mostBytes)} for a job. Is it a data file?`;
    throw new StagelightError('limit-exceeded', message);
  }
  return { source: readFileSync(word, 'utf8'), fileName: basename(word) };
}

/** The line that a span starts on, with the span marked beneath it. */
export function excerpt(source: string, { start, end }: Span): string {
  const lines = source.slice(0, start).split('\n');
  const before = lines.at(-1)!.slice(-80);
  const after = /.{0,80}/.exec(source.slice(start))![0];
  const gutter = `  line ${lines.length}: `;
  const marks = '^'.repeat(Math.max(1, Math.min(end - start, after.length)));
  return `${gutter}${before}${after}\n${(gutter + before).replace(/[^\t]/g, ' ')}${marks}`;
}

/** Shows the place in `source` that an error of `work` points at. */
export function withExcerpt(source: string, work: () => Promise<void>): Promise<void> {
  return work().catch((error: unknown) => {
    if (!isStagelightError(error) || !error.span) throw error;
    throw new StagelightError(error.code, `${error.message}\n${excerpt(source, error.span)}`);
  });
}

export interface JobSession {
  engine: Engine;
  /** Without settings, which the command adds. */
  request: JobRequest & { job: Job };
  signal: AbortSignal;
}

/**
 * Reads the job and tables that the words name, and lends an engine to `work`. `workers` threads
 * start first, so that they load while the job is being read.
 */
export function withJob(
  words: string[],
  flags: JobFlags & { out?: string },
  { workers, cacheBytes }: { workers: number; cacheBytes?: number },
  work: (session: JobSession) => Promise<void>,
): Promise<void> {
  const [jobWord, ...fileWords] = flags.sql === undefined ? words : ['', ...words];
  if (jobWord === undefined) throw new UsageError('Name a job, or give a query with --sql.');
  const paths = pathsByTable(fileWords);
  const options = engineOptionsOf(flags);
  // On the command line the user is the operator, so the cluster paths that they name are allowed.
  const roots = [...paths.values(), flags.out ?? ''].flat().filter(isClusterPath);
  const spark = { ...options.spark, ...(roots.length > 0 && { roots }) };

  return withEngine(
    { ...options, spark, cacheBytes, allowPython: true },
    async (engine, signal) => {
      void engine.warmUp(workers);
      const {
        source,
        fileName,
        job: listed,
      } = flags.sql === undefined
        ? findJob(jobWord, engine.limits.jobSourceBytes)
        : { source: flags.sql, fileName: 'query.sql', job: undefined };
      await withExcerpt(source, async () => {
        const job = listed ?? parseJob(source, fileName);
        if (paths.size === 0 && flags.sql === undefined)
          throw new UsageError('Name a file to run the job on.');
        const tables: JobRequest['tables'] = {};
        for (const [name, files] of paths)
          tables[name] = await tableOf(files, flags.read ?? {}, spark);
        await work({
          engine,
          signal,
          request: { job, tables, params: flags.param, columns: flags.column },
        });
      });
    },
  );
}
