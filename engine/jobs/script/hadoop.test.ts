import { strFromU8, unzipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { beforeAll, expect, it } from 'vitest';
import { localRuns } from '../../../test/local-runs.ts';
import {
  AWKWARD_CSV,
  AWKWARD_RESULT,
  AWKWARD_SCRIPT,
  jsonLines,
} from '../../../test/script-jobs.ts';
import { parseJob } from '../index.ts';
import { packagePath } from '../../package-path.ts';
import { hadoopBundle } from './hadoop.ts';

const { engine, table, folder } = localRuns();
const bundleOf = (source, csv) =>
  hadoopBundle(engine, { job: parseJob(source), tables: { input: table(csv) } });
const awkward = join(folder, 'awkward');

const shell = (command, cwd = awkward) =>
  spawnSync('sh', ['-c', command], { cwd, encoding: 'utf8' });
const withShell = it.skipIf(process.platform === 'win32');

beforeAll(async () => (await bundleOf(AWKWARD_SCRIPT, AWKWARD_CSV)).writeTo(awkward));

withShell('runs as a pipeline, with counters as Hadoop reads them', () => {
  const { stdout, stderr } = shell('cat input/* | node mapper.js | sort | node reducer.js');
  expect(jsonLines(stdout)).toEqual(AWKWARD_RESULT);
  expect(stderr.trim().split('\n')).toEqual([
    'log: negative: {"who":"tab\\there","n":-1}',
    'reporter:counter:Stagelight,rows; all told,12',
    'reporter:counter:Stagelight,keys,10',
  ]);
});

withShell(
  'gives the same when the input is split and combined, inside a project of modules too',
  () => {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    const map = (lines) => `sed -n ${lines}p input/* | node mapper.js | sort | node combiner.js`;
    const { stdout } = shell(`(${map('1,5')}; ${map('6,12')}) | sort | node reducer.js`);
    expect(jsonLines(stdout)).toEqual(AWKWARD_RESULT);
  },
);

withShell('fails with the line and the row', async () => {
  const source = 'export function map(row) {\n  throw new Error("no good");\n}';
  await (await bundleOf(source, 'n\n7\n')).writeTo(join(folder, 'failing'));
  expect(readdirSync(join(folder, 'failing'))).not.toContain('combiner.js');
  expect(shell('node mapper.js < input/records.jsonl', join(folder, 'failing'))).toMatchObject({
    status: 1,
    stderr: 'The script failed at line 2: no good\nIn map, on the row {"n":7}\n',
  });
  expect(shell('echo a,b | node mapper.js').stderr).toContain('one JSON record per line, not: a,b');
});

withShell('has a run.sh that says what it lacks', () => {
  expect(shell('HADOOP_HOME= HADOOP_STREAMING_JAR= sh run.sh').stderr).toContain('Set HADOOP_HOME');
  expect(shell('sh run.sh none').status).toBe(2);
});

it('is the same as a zip', async () => {
  const files = unzipSync(await buffer((await bundleOf(AWKWARD_SCRIPT, AWKWARD_CSV)).zip()));
  expect(Object.keys(files)).toEqual([
    'mapper.js',
    'combiner.js',
    'reducer.js',
    'job.ts',
    'input/records.jsonl',
    'run.sh',
  ]);
  for (const [path, bytes] of Object.entries(files)) {
    expect(strFromU8(bytes)).toBe(readFileSync(join(awkward, path), 'utf8'));
  }
});

it('is only for scripts', async () => {
  await expect(bundleOf('SELECT 1', 'n\n1\n')).rejects.toThrow('this job is SQL');
});

it('is written by export-hadoop, with roles and parameters, and never over a folder', () => {
  const out = join(folder, 'words');
  const input = table('id,remark\n1,To be\n2,not to BE\n').files[0].path;
  const options = ['--column', 'text=remark', '--param', 'lowercase=true', '--out', out];
  const node = (args, stdin?) =>
    spawnSync(process.execPath, args, { input: stdin, encoding: 'utf8' });
  const command = [
    packagePath('bin', 'stagelight.js'),
    'export-hadoop',
    'word-count-script',
    input,
    ...options,
  ];
  mkdirSync(out);
  expect(node(command).stderr).toContain('with 2 records');
  expect(node(command)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already exists'),
  });

  const pairs = node(
    [join(out, 'mapper.js')],
    readFileSync(join(out, 'input', 'records.jsonl')),
  ).stdout;
  expect(
    jsonLines(node([join(out, 'reducer.js')], pairs.split('\n').sort().join('\n')).stdout),
  ).toEqual([
    { word: 'be', count: 2 },
    { word: 'not', count: 1 },
    { word: 'to', count: 2 },
  ]);
});
