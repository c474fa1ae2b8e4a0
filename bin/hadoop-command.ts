import type { Command } from 'commander';
import { availableParallelism } from 'node:os';
import { checkVacant, hadoopBundle } from '../engine/index.ts';
import { plural } from '../engine/model/figures.ts';
import { withJob, type JobFlags } from './job-options.ts';
import { collectPairs } from './usage.ts';

async function exportHadoop(script: string, files: string[], flags: JobFlags & { out: string }) {
  const { out } = flags;
  await checkVacant(out);
  const machine = { workers: availableParallelism(), cacheBytes: 0 };
  await withJob([script, ...files], flags, machine, async ({ engine, request, signal }) => {
    const bundle = await hadoopBundle(engine, request, { signal });
    await bundle.writeTo(out);
    for (const { message } of bundle.notices) console.error(`notice: ${message}`);
    console.error(
      `Wrote the bundle to ${out}, with ${plural(bundle.rows, 'record')}. In that folder:\n` +
        '  sh run.sh                                               runs it on Hadoop\n' +
        '  cat input/* | node mapper.js | sort | node reducer.js   runs it here',
    );
  });
}

export function addHadoopCommand(program: Command): void {
  program
    .command('export-hadoop')
    .description('write a script job and its input as a Hadoop Streaming bundle')
    .argument('<SCRIPT>', 'a gallery id or the file of a map/reduce script')
    .argument('<FILE...>', 'its input')
    .requiredOption('--out <DIR>', 'a new or empty folder for the bundle')
    .option('--param <NAME=VALUE>', 'a job parameter; lists are JSON', collectPairs)
    .option('--column <ROLE=HEADER>', "which column plays one of the job's roles", collectPairs)
    .option('--read <KEY=VALUE>', 'override how files are read', collectPairs)
    .action(exportHadoop);
}
