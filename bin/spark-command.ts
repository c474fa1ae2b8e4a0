import type { Command } from 'commander';

export function addSparkCommand(program: Command): void {
  program.command('spark').description('run a Spark cluster on this machine');
}
