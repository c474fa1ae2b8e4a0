import { Option, type Command } from 'commander';
import { Engine, type EngineOptions } from '../engine/index.ts';
import { DEFAULT_LIMITS, type Limits } from '../engine/model/limits.ts';
import { parseSize } from '../engine/model/size.ts';
import { collectPairs, flagOf, UsageError } from './usage.ts';

export interface EngineFlags {
  trustScripts?: boolean;
  spark?: string;
  sparkUi?: string;
  sparkStaging?: string;
  limit?: Record<string, string>;
}

const limitName = (key: string) => flagOf(key).slice('--'.length);

export function limitOption(): Option {
  const names = Object.keys(DEFAULT_LIMITS).map(limitName).join(', ');
  return new Option('--limit <NAME=VALUE>', `change a limit: ${names}`).argParser(collectPairs);
}

export function addEngineOptions(command: Command): Command {
  return command
    .option('--trust-scripts', 'run map/reduce scripts at full speed, outside the sandbox')
    .option('--spark <URL>', 'a Spark Connect server, such as sc://host:15002')
    .option('--spark-ui <URL>', "its driver's web UI, for tasks and executors")
    .option('--spark-staging <PATH>', 'the cluster folder for copies of local files')
    .addOption(limitOption());
}

function limitsOf(given: Record<string, string>): Partial<Limits> {
  const keys = Object.keys(DEFAULT_LIMITS);
  const entries = Object.entries(given).map(([name, text]) => {
    const key = keys.find((known) => limitName(known) === name);
    if (!key)
      throw new UsageError(`There is no limit ${name}. Use ${keys.map(limitName).join(', ')}.`);
    const value = key.endsWith('Bytes') ? parseSize(text) : Number(text);
    if (!value || value < 0) throw new UsageError(`The limit ${name} cannot be "${text}".`);
    return [key, value] as const;
  });
  return Object.fromEntries(entries);
}

export function engineOptionsOf(flags: EngineFlags) {
  return {
    trustScripts: flags.trustScripts,
    limits: limitsOf(flags.limit ?? {}),
    spark: { url: flags.spark, ui: flags.sparkUi, staging: flags.sparkStaging },
  } satisfies EngineOptions;
}

/** Ctrl+C cancels `work` through its signal, so that it can remove its temporary files. */
export async function untilInterrupted(work: (signal: AbortSignal) => Promise<void>) {
  const interruption = new AbortController();
  const interrupt = () => interruption.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await work(interruption.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

/** Lends an engine to a command. */
export function withEngine(
  options: EngineOptions,
  work: (engine: Engine, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const engine = new Engine(options);
  return untilInterrupted(async (signal) => {
    try {
      await work(engine, signal);
    } finally {
      await engine.close();
    }
  });
}
