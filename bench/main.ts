import { Command, Option } from 'commander';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { formatCount } from '../engine/model/figures.ts';
import { formatSize } from '../engine/model/size.ts';
import { CASES } from './cases.ts';
import { installPeers, type System } from './contenders.ts';
import type { Conditions } from './race.ts';
import { SUITES } from './suites.ts';

const PEERS: System[] = ['DuckDB', 'Polars', 'Spark', 'scikit-learn'];

function someOf(flag: string, choices: string[]): Option {
  return new Option(`--${flag} <NAME...>`).choices(choices).default(choices, 'all');
}

const { suites, cases, ...conditions } = new Command('npm run bench --')
  .description('Times Stagelight beside its peers, and checks that their answers agree.')
  .addOption(someOf('suites', Object.keys(SUITES)))
  .addOption(
    someOf(
      'cases',
      CASES.map(({ name }) => name),
    ),
  )
  .addOption(someOf('peers', PEERS))
  .option('--rows <N>', 'rows per table', Number, 10_000_000)
  .option('--threads <N>', 'for every system', Number, 2)
  .option('--repeat <N>', 'timed runs of each', Number, 3)
  .parse()
  .opts<Conditions & { suites: (keyof typeof SUITES)[]; cases: string[] }>();

const versions = [`Node ${process.version}`, ...installPeers(conditions.peers)];
console.log(
  `${cpus()[0]?.model ?? 'Unknown processor'}, ${availableParallelism()} cores, ${formatSize(totalmem())}; ` +
    `${versions.join(', ')}. ${formatCount(conditions.rows)} rows, ${conditions.threads} threads, ` +
    `medians of ${conditions.repeat}.`,
);
for (const suite of suites) {
  await SUITES[suite](
    CASES.filter(({ name }) => cases.includes(name)),
    conditions,
  );
}
