import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { StagelightError } from '../../../model/errors.ts';

export const SPARK_VERSION = '4.3.0';
const OLDEST_JAVA = 17;
const PYTHON_CHECK = 'import sys, pip; sys.exit(sys.version_info < (3, 11))';

const run = (command: string, args: string[]) => promisify(execFile)(command, args);

export async function requireJava(): Promise<void> {
  const { JAVA_HOME } = process.env;
  const java = JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java';
  const banner = await run(java, ['-version']).then(
    ({ stderr }) => stderr,
    () => '',
  );
  const version = /version "(?:1\.)?(\d+)/.exec(banner)?.[1];
  if (Number(version) >= OLDEST_JAVA) return;
  const found = version ? `Java ${version}` : 'no Java';
  throw new StagelightError(
    'unavailable',
    `Spark needs Java ${OLDEST_JAVA} or later, and there is ${found} ` +
      `${JAVA_HOME ? `in JAVA_HOME (${JAVA_HOME})` : 'on the PATH'}. Install a JDK, such as with ` +
      '`apt install openjdk-17-jre-headless` or `brew install openjdk@17`.',
  );
}

async function findPython(): Promise<string> {
  for (const python of ['python3', 'python']) {
    if (await run(python, ['-c', PYTHON_CHECK]).catch(() => false)) return python;
  }
  throw new StagelightError(
    'unavailable',
    'Spark is downloaded with pip, and there is no Python 3.11 or later with pip on the PATH. ' +
      'Install one, such as with `apt install python3-pip` or `brew install python`.',
  );
}

/** Gives the folder of the pinned Spark, which all of a user's clusters share. */
export async function installSpark(report: (step: string) => void): Promise<string> {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'stagelight');
  const folder = join(cache, `pyspark-${SPARK_VERSION}`);
  if (existsSync(folder)) return folder;

  const python = await findPython();
  report(`Installing Spark ${SPARK_VERSION} into ${folder} (a 450 MB download, made once)`);
  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(`${folder}.partial-`);
  try {
    const flags = ['--quiet', '--no-deps', '--no-compile', '--target', draft];
    await run(python, ['-m', 'pip', 'install', ...flags, `pyspark==${SPARK_VERSION}`]);
    await rename(join(draft, 'pyspark'), folder);
  } catch (error) {
    // Another process may have finished the same installation first.
    if (existsSync(folder)) return folder;
    const cause = (error as Error).message.trim().split('\n').slice(-4).join('\n');
    throw new StagelightError('unavailable', `pip could not install pyspark:\n${cause}`);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return folder;
}
