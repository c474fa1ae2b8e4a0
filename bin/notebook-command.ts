import { Option, type Command } from 'commander';
import { addEngineOptions } from './engine-options.ts';
import type { NotebookFlags } from './notebook/index.ts';
import { collectPairs, wholeNumber } from './usage.ts';

export function addNotebookCommand(program: Command): void {
  const command = program
    .command('notebook')
    .description('run every cell of a notebook, and write its report')
    .argument('<FILE.md>', 'a notebook, or the id of one in the gallery')
    .argument('[[TABLE=]FILE...]', 'the files of each table')
    .option('--out <PATH>', 'write the report here, as one HTML file')
    .addOption(new Option('--format <NAME>', "of the cells' results").choices(['table', 'json']))
    .option('--param <NAME=VALUE>', 'a parameter; lists are JSON', collectPairs)
    .option('--read <KEY=VALUE>', 'override how files are read', collectPairs)
    .option('--workers <N>', "worker threads (default: the machine's cores)", wholeNumber)
    .option('--memory <SIZE>', 'the budget past which operators spill to disk');
  addEngineOptions(command).action(async (file: string, words: string[], flags: NotebookFlags) => {
    const { runNotebook } = await import('./notebook/index.ts');
    await runNotebook(file, words, flags);
  });
}
