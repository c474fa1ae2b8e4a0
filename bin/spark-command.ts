import { InvalidArgumentError, type Command } from 'commander';
import { localCluster, sparkStatus, startCluster, stopCluster } from '../engine/index.ts';
import { plural } from '../engine/model/figures.ts';
import { formatSize, parseSize } from '../engine/model/size.ts';
import type { SparkOptions } from '../engine/model/spark.ts';
import { alignRows } from './align-rows.ts';
import { FAILED, wholeNumber } from './usage.ts';

interface StartFlags {
  workers: number;
  memory?: number;
  port?: number;
  uiPort?: number;
}

function between(least: number, most: number) {
  return (text: string) => {
    const value = wholeNumber(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be from ${least} to ${most}.`);
  };
}

function heapSize(text: string): number {
  const bytes = parseSize(text) ?? 0;
  if (bytes < 2 ** 29) throw new InvalidArgumentError('It must be a size of at least 512MB.');
  return bytes;
}

/** Exits with 1 unless Spark takes jobs, so that scripts can ask. */
async function printStatus(options: SparkOptions): Promise<void> {
  const [status, local] = await Promise.all([sparkStatus(options), localCluster({})]);
  if (status.state === 'connected') {
    const { version, url, ui, executors, message } = status;
    console.log(`Spark ${version} is running at ${url}${ui ? `, with its UI at ${ui}` : ''}`);
    const rows = executors.map((executor) => [
      executor.id,
      executor.host,
      plural(executor.cores, 'core'),
      `${formatSize(executor.memoryBytes)} for data`,
      `${plural(executor.finishedTasks, 'task')} finished`,
    ]);
    if (rows.length > 0) process.stdout.write(alignRows(rows, '  '));
    if (message) console.log(message);
  } else {
    console.log(status.message);
    process.exitCode = FAILED;
  }
  if (!local || !('url' in status) || status.url !== local.url) return;
  console.log(`Its processes, whose logs are in ${local.logs}:`);
  const rows = local.processes.map(({ name, pid, running }) => [
    name,
    running ? `pid ${pid}` : 'stopped',
  ]);
  process.stdout.write(alignRows(rows, '  '));
}

async function start({ memory, ...flags }: StartFlags): Promise<void> {
  const interruption = new AbortController();
  const interrupt = () => interruption.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const report = (step: string) => console.error(`${step}…`);
  const { url, ui } = await startCluster(
    {},
    { ...flags, memoryBytes: memory, report, signal: interruption.signal },
  );
  await printStatus({ url, ui });
}

export function addSparkCommand(program: Command): void {
  const spark = program.command('spark').description('run a Spark cluster on this machine');
  spark
    .command('start')
    .description('install Spark if need be, and start a master, workers and a Connect server')
    .option('--workers <N>', 'worker processes', between(1, 64), 2)
    .option(
      '--memory <SIZE>',
      'the heap of each executor and of the driver (default: 2GB)',
      heapSize,
    )
    .option(
      '--port <N>',
      'for Spark Connect (default: 15002, or any if that is taken)',
      between(0, 65_535),
    )
    .option(
      '--ui-port <N>',
      "for Spark's UI (default: 4040, or any if that is taken)",
      between(0, 65_535),
    )
    .action(start);
  spark
    .command('stop')
    .description('end its processes, and remove its copies of data')
    .action(async () =>
      console.log((await stopCluster({})) ? 'Spark has stopped.' : 'Spark was not running.'),
    );
  spark
    .command('status')
    .description('show whether Spark takes jobs, and its executors')
    .option('--spark <URL>', 'an existing cluster to ask instead')
    .option('--spark-ui <URL>', "its driver's web UI")
    .action((flags: { spark?: string; sparkUi?: string }) =>
      printStatus({ url: flags.spark, ui: flags.sparkUi }),
    );
}
