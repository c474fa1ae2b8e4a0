import { InvalidArgumentError, Option, type Command } from 'commander';
import { availableParallelism } from 'node:os';
import { compareVariants, comparisonCsv, renderComparison } from '../engine/index.ts';
import { VARIANTS, workerCounts } from '../engine/model/comparison-variants.ts';
import {
  experimentSchema,
  type Comparison,
  type ComparisonProgress,
  type Experiment,
  type Variant,
} from '../engine/model/comparison.ts';
import { StagelightError } from '../engine/model/errors.ts';
import { addJobOptions, settingsOf, withJob, type JobFlags } from './job-options.ts';
import { flagOf, UsageError, wholeNumber } from './usage.ts';
import { checkDestination, formatOf, writeOut } from './write-result.ts';

const WRITERS = {
  table: renderComparison,
  csv: comparisonCsv,
  json: (comparison: Comparison) => `${JSON.stringify(comparison, null, 2)}\n`,
};

const VARIED = {
  combiner: [false, true].map(VARIANTS.combiner),
  caching: [VARIANTS.mapReduce, VARIANTS.inMemory],
};

interface CompareFlags extends JobFlags {
  workers?: number[];
  reducers?: number[];
  vary?: keyof typeof VARIED;
  sequential?: boolean;
  engine?: 'local' | 'spark';
  repeat?: number;
  warm?: boolean;
  sweep?: boolean;
  format?: keyof typeof WRITERS;
  out?: string;
}

function counts(text: string): number[] {
  const list = text.split(',').map((count) => wholeNumber(count.trim()));
  if (list.includes(0)) throw new InvalidArgumentError('Each count must be at least 1.');
  return list;
}

/** Every combination of one variant from each list. A label is kept only where it says it all. */
function combine(lists: Variant[][]): Variant[] {
  const varying = lists.filter((list) => list.length > 1);
  return lists.reduce((all, list) =>
    all.flatMap((a) =>
      list.map((b) => ({
        label: varying.length === 1 ? (a.label ?? b.label) : undefined,
        settings: { ...a.settings, ...b.settings },
      })),
    ),
  );
}

function variantsOf({ workers, reducers = [], vary, sequential, engine }: CompareFlags): Variant[] {
  const cores = availableParallelism();
  const variesMore = reducers.length > 1 || vary !== undefined;
  let workerList = workers ?? (variesMore ? [cores] : workerCounts(cores));
  const isAlone = !variesMore && !sequential && engine !== 'spark';
  if (isAlone && workerList.length === 1 && workerList[0] !== 1) workerList = [1, ...workerList];

  const lists = [workerList.map(VARIANTS.workers), reducers.map(VARIANTS.reducers)];
  const local = combine([...lists, vary ? VARIED[vary] : []].filter((list) => list.length > 0));
  return [
    ...(sequential ? [VARIANTS.sequential] : []),
    ...local,
    ...(engine === 'spark' ? [VARIANTS.spark] : []),
  ];
}

function experimentOf(flags: CompareFlags): Experiment {
  const { repeat, warm, sweep } = flags;
  const cache = warm ? 'warm' : 'cold';
  const parsed = experimentSchema.safeParse({ variants: variantsOf(flags), repeat, cache, sweep });
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0]!;
  const setting = String(path.at(-1));
  if (setting === 'variants') throw new UsageError(`A comparison ${message}, as in --workers 1,2.`);
  throw new UsageError(`${flagOf(setting)}: ${message}.`);
}

/** Rewrites one line of a terminal; with no progress, clears it. */
function showProgress(progress?: ComparisonProgress): void {
  if (!process.stderr.isTTY) return;
  const line = progress ? `${progress.done}/${progress.total}  ${progress.activity}` : '';
  process.stderr.write(`\r\x1b[2K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
}

async function compare(words: string[], flags: CompareFlags): Promise<void> {
  const experiment = experimentOf(flags);
  const { workers, reducers, sequential, engine, ...common } = flags;
  const settings = settingsOf(common);
  const format = formatOf(flags);
  if (format !== 'table' && format !== 'csv' && format !== 'json') {
    throw new UsageError('A comparison is written as table, csv or json.');
  }
  checkDestination(flags);

  // No thread starts ahead, so that start-up is measured. Cold runs go as `stagelight run` does.
  const machine = { workers: 0, cacheBytes: flags.warm ? undefined : 0 };
  await withJob(words, flags, machine, async ({ engine, request, signal }) => {
    const comparison = await compareVariants(engine, { ...request, settings }, experiment, {
      onProgress: showProgress,
      signal,
    }).finally(showProgress);
    await writeOut([WRITERS[format](comparison)], flags.out, signal);
    if (!comparison.sameResult) throw new StagelightError('job-failed', comparison.resultCheck);
  });
}

export function addCompareCommand(program: Command): void {
  const command = addJobOptions(
    program.command('compare').description('time a job under several settings, fairly'),
  );
  const shared = (flag: string) => command.options.find((option) => option.long === flag)!;
  shared('--reducers').argParser(counts).description = 'tasks after a shuffle; 1,2,4 compares them';
  shared('--engine').description = 'spark adds the cluster as a variant';
  command
    .option('--workers <N,N>', "worker counts (default: from 1 to the machine's cores)", counts)
    .addOption(new Option('--vary <WHAT>', 'compare it off and on').choices(Object.keys(VARIED)))
    .option('--sequential', 'add a baseline of one thread, one partition and no shuffle')
    .option('--repeat <N>', 'timed runs of each variant (default: 5)', wholeNumber)
    .option('--warm', 'time runs on cached columns, not on the text')
    .option('--sweep', 'also time fractions of the input, to find where a variant pays')
    .addOption(new Option('--format <NAME>', 'of the report').choices(Object.keys(WRITERS)))
    .option('--out <PATH>', 'write the report here, not to standard output')
    .action(compare);
}
