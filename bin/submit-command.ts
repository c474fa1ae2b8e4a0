import { Option, type Command } from 'commander';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { parseJob, type JobRequest } from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';
import { engineOptionsOf, withEngine } from './engine-options.ts';
import {
  addSettingOptions,
  findJob,
  settingsOf,
  withExcerpt,
  type JobFlags,
} from './job-options.ts';
import { runFollowed } from './run-command.ts';
import { pathsByTable, tableOf } from './table-arguments.ts';
import { collectPairs, UsageError, wholeNumber } from './usage.ts';
import { checkDestination, RESULT_FORMATS, writeResult, type ResultFlags } from './write-result.ts';

interface SubmitFlags extends JobFlags, ResultFlags {
  events?: string;
  table?: string[];
}

async function submit(word: string, args: string[], flags: SubmitFlags): Promise<void> {
  const settings = settingsOf(flags);
  const workers = settings.workers ?? availableParallelism();
  // To submit a program to a cluster is to let it run there as it is.
  const trustScripts = flags.trustScripts ?? settings.engine === 'spark';
  const options = { ...engineOptionsOf(flags), trustScripts, allowPython: true };
  checkDestination(flags);
  // A reader that has had enough, such as `head`, is no failure.
  process.stdout.on('error', () => {});

  await withEngine(options, async (engine, signal) => {
    void engine.warmUp(workers);
    const { source, fileName, job: listed } = findJob(word, engine.limits.jobSourceBytes);
    await withExcerpt(source, async () => {
      const job = listed ?? parseJob(source, fileName);
      if (job.kind !== 'program' && job.kind !== 'python') {
        throw new StagelightError(
          'invalid-job',
          `${word} is not a program, which has \`export default function main(sc, args)\` or is in Python. ` +
            'Run other jobs with `stagelight run`.',
        );
      }
      const tables: JobRequest['tables'] = {};
      for (const [name, files] of pathsByTable(flags.table ?? []))
        tables[name] = await tableOf(files, flags.read ?? {}, options.spark);
      if (flags.param?.args) throw new UsageError("Give a program's arguments after its name.");
      const terminal: JobRequest['terminal'] = {
        folder: process.cwd(),
        path: listed ? undefined : resolve(word),
        print: (stream, text) => void process[stream].write(text),
      };
      const request = { job, tables, settings, terminal, params: { ...flags.param, args } };
      const { results, notices } = await runFollowed(engine, request, signal, flags.events);
      if (flags.out !== undefined || flags.format !== undefined)
        await writeResult(engine, results.result, notices, { ...flags, threads: workers }, signal);
    });
  });
}

export function addSubmitCommand(program: Command): void {
  const command = program
    .enablePositionalOptions()
    .command('submit')
    .description('run a program in TypeScript or Python, as spark-submit would')
    .argument('<PROGRAM>', 'a .ts, .js or .py file, or a gallery id')
    .argument('[ARG...]', "the program's own arguments")
    .passThroughOptions()
    .option('--workers <N>', "worker threads (default: the machine's cores)", wholeNumber)
    .option('--table <NAME=FILE>', 'a table for its queries', (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .option('--param <NAME=VALUE>', 'a parameter, for sc.params', collectPairs);
  addSettingOptions(command)
    .option('--kill-worker-after <N>', 'terminate the worker that starts the Nth task', wholeNumber)
    .option('--events <FILE>', "write the run's event log, as JSON Lines")
    .addOption(
      new Option('--format <NAME>', "also print the program's result").choices(RESULT_FORMATS),
    )
    .option('--out <PATH>', "write the program's result here")
    .action(submit);
}
