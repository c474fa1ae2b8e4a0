import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { packagePath } from '../engine/index.ts';
import { reportError } from '../engine/model/errors.ts';
import { addCompareCommand } from './compare-command.ts';
import { addHadoopCommand } from './hadoop-command.ts';
import { addInspectCommand } from './inspect-command.ts';
import { addJobsCommand } from './jobs-command.ts';
import { addNotebookCommand } from './notebook-command.ts';
import { addRunCommand } from './run-command.ts';
import { addServeCommand } from './serve-command.ts';
import { addSparkCommand } from './spark-command.ts';
import { addSubmitCommand } from './submit-command.ts';
import { FAILED, WRONG_USAGE } from './usage.ts';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
};

const program = new Command('stagelight')
  .description('Run Spark- and MapReduce-style jobs on CSV files, and see where the time goes.')
  .version(version)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();

addServeCommand(program);
addRunCommand(program);
addSubmitCommand(program);
addNotebookCommand(program);
addCompareCommand(program);
addInspectCommand(program);
addJobsCommand(program);
addSparkCommand(program);
addHadoopCommand(program);

// With nothing left to do, this spares taking the heap apart.
process.once('beforeExit', () => process.exit());

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else {
    console.error(`error: ${reportError(error).message}`);
    // By name, because a command that is bundled apart has its own copy of the class.
    const usual = (error as Error).name === 'UsageError' ? WRONG_USAGE : FAILED;
    process.exitCode = reportError(error).exitCode ?? usual;
  }
});
