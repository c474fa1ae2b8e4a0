import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { localCluster } from '../../engine/backends/spark/index.ts';
import { setUpEngines } from './both-engines.ts';

const { folder, csv } = setUpEngines();
const stagelight = (args, env = {}) =>
  spawnSync(process.execPath, ['bin/stagelight.js', ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
const which = (command) =>
  execFileSync('sh', ['-c', `command -v ${command}`], { encoding: 'utf8' }).trim();

it('finds the cluster with no further settings', () => {
  const [{ path }] = csv(
    'sales.csv',
    'date,city,price\n2024-01-05,Wick,2\n2024-02-06,Wick,3.5\n',
  ).files;
  const { stdout, stderr } = stagelight([
    'run',
    'sales-by-city',
    path,
    '--engine',
    'spark',
    '--format',
    'csv',
  ]);
  expect([stderr, stdout.trim().split(/\r?\n/)]).toEqual(['', ['city,total', 'Wick,5.5']]);
});

it('shows its status, and does not start it twice', () => {
  expect(stagelight(['spark', 'status'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/is running.*executor-0.*executor-1.*worker-2/s),
  });
  expect(stagelight(['spark', 'start'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already running'),
  });
});

it.runIf(process.platform === 'linux')('listens on loopback only', async () => {
  const groups = (await localCluster({})).processes.map(({ pid }) => pid);
  const members = execFileSync('ps', ['-A', '-o', 'pid=,pgid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([, group]) => groups.includes(group));
  const addresses = execFileSync('ss', ['-ltnpH'], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => members.some(([pid]) => line.includes(`pid=${pid},`)))
    .map((line) => line.split(/\s+/)[3]);
  expect(addresses.length).toBeGreaterThan(5);
  expect(addresses.filter((address) => !/^(\[::ffff:)?127\.0\.0\.1\]?:/.test(address))).toEqual([]);
});

it('says what to install when Java or Python is missing', () => {
  const tools = join(folder, 'tools');
  mkdirSync(tools);
  const home = join(folder, 'home');
  const bare = { PATH: tools, JAVA_HOME: '', STAGELIGHT_SPARK_HOME: home, XDG_CACHE_HOME: home };
  expect(stagelight(['spark', 'start'], bare)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Spark needs Java 17'),
  });
  symlinkSync(which('java'), join(tools, 'java'));
  expect(stagelight(['spark', 'start'], bare)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no Python 3.11'),
  });
  expect(stagelight(['spark', 'status'], bare)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('stagelight spark start'),
  });
  expect(stagelight(['spark', 'stop'], bare).stdout).toBe('Spark was not running.\n');
  expect(existsSync(home)).toBe(false);
});
