// Installs the packed tarball into an empty folder, and uses it as the manual says.
// STAGELIGHT_INSTALL names something else to install, such as a git URL, and
// STAGELIGHT_TEST_NODES lists other `node` programs to serve it with, separated as in PATH.
import { execFileSync, execSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../engine/package-path.ts';
import { SALES } from '../server/client.ts';
import { examples } from '../server/examples.ts';
import { served } from '../server/served.ts';

const scratch = mkdtempSync(join(tmpdir(), 'stagelight-install-'));
const cwd = join(scratch, 'a project');
const installed = join(cwd, 'node_modules', 'stagelight');
const command = join(installed, 'bin', 'stagelight.js');
let asInstalled;

// A user's npm is not told of this project's own settings.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV)/i.test(name),
  ),
);
const npm = (args, folder) => execSync(`npm ${args}`, { cwd: folder, env, encoding: 'utf8' });
const node = (...args) => execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8' });

function packageState() {
  const names = readdirSync(installed, { recursive: true }).sort();
  return names.map((name) => `${name} ${statSync(join(installed, name)).mtimeMs}`);
}

function pack() {
  npm(`pack --loglevel error --pack-destination "${scratch}"`, packagePath());
  return join(scratch, readdirSync(scratch)[0]);
}

beforeAll(() => {
  const source = process.env.STAGELIGHT_INSTALL ?? pack();
  // A tarball comes built, and nothing that it depends on may need a compiler.
  const flags = source.endsWith('.tgz') ? '--ignore-scripts' : '';
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'sales.csv'), SALES);
  npm(`install ${flags} --prefer-offline --no-audit --no-fund "${source}"`, cwd);
  asInstalled = packageState();
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('`stagelight run` runs the gallery', () => {
  const csv = npm('exec --no -- stagelight run sales-by-city sales.csv --format csv', cwd);
  expect(csv).toMatch(/^city,total\s+Oslo,12\s+Lima,5.5/);
});

test('`stagelight submit` runs a PySpark program on a bare Python', () => {
  const source =
    'import pyspark\nprint(pyspark.SparkContext().range(4).map(lambda x: x * x).sum())';
  writeFileSync(join(cwd, 'squares.py'), source);
  expect(node(command, 'submit', 'squares.py')).toBe('14\n');
  expect(existsSync(join(installed, 'python/vendor/cloudpickle/LICENSE'))).toBe(true);
});

test('`stagelight serve` serves every page with its files, and every job runs on its sample', async () => {
  const { client, stop } = await served(command, ['serve'], { cwd, env });
  try {
    let run;
    expect(await client.call('listProgramMethods')).toContainEqual(
      expect.objectContaining({ name: 'reduceByKey' }),
    );
    // Python's own tests run its programs.
    for (const { id, kind } of await client.call('listJobs')) {
      if (kind === 'python') continue;
      run = await client.run({ job: id, sample: true });
      expect([id, run.status, run.error]).toEqual([id, 'succeeded', undefined]);
    }
    for (const format of ['csv', 'json', 'parquet', 'xlsx', 'parts']) {
      expect(await client.call('downloadResult', { id: run.id, query: { format } })).not.toBe('');
    }

    const pages = ['', 'datasets', `datasets/${run.inputs.input.id}`, 'jobs', `jobs/${run.job}`];
    const files = new Set();
    for (const page of [...pages, `runs/${run.id}`, 'history', 'settings']) {
      const { status, text, headers } = await client.ask(`/${page}`);
      expect([page, status]).toEqual([page, 200]);
      const [, nonce] = /'nonce-(.*?)'/.exec(headers['content-security-policy']);
      for (const tag of text.match(/<script(?![^>]* src=)[^>]*>/g)) expect(tag).toContain(nonce);
      for (const [, file] of text.matchAll(/(?:src|href)="(\/(?:_next|icon)[^"]*)"/g))
        files.add(file);
    }
    expect(files.size).toBeGreaterThan(5);
    for (const file of files) expect([file, (await client.ask(file)).status]).toEqual([file, 200]);
  } finally {
    await stop();
  }
});

const nodes = process.env.STAGELIGHT_TEST_NODES?.split(delimiter) ?? [];

test.each([process.execPath, ...nodes])(
  '%s opens a stored data folder, and serves a run',
  async (execPath) => {
    const data = mkdtempSync(join(scratch, 'data-'));
    cpSync(packagePath('test', 'server', 'fixtures', 'format-1'), data, { recursive: true });
    const { client, stop } = await served(command, ['serve', '--data', data], {
      cwd,
      env,
      execPath,
    });
    try {
      const [{ id: input }] = await client.call('listDatasets');
      const run = await client.run({ sql: 'SELECT count(*) FROM input', inputs: { input } });
      expect(await client.rows(run.id)).toEqual([[3]]);
      expect((await client.ask(`/runs/${run.id}`)).status).toBe(200);
    } finally {
      expect(await stop()).toBe(0);
    }
  },
);

test.each(examples('team.md', 'sh').filter(({ code }) => code.startsWith('stagelight')))(
  'the manual starts a server that asks for its token: $code',
  async ({ code }) => {
    const [, ...args] = code.trim().split(/\s+/);
    const withToken = { ...env, STAGELIGHT_TOKEN: 'a-long-test-token' };
    const { client, stop } = await served(command, args, { cwd, env: withToken });
    try {
      expect((await client.call('getSystem')).signIn).toBe(true);
      expect((await client.ask('/api/datasets')).status).toBe(401);
      for (const file of readdirSync(packagePath('public'))) {
        expect([file, (await client.ask(`/${file}`)).status]).toEqual([file, 200]);
      }
      const { text } = await client.ask('/sign-in');
      expect(text).toContain('rel="manifest"');
      for (const [, file] of text.matchAll(/ src="([^"]*)"/g)) {
        expect([file, (await client.ask(file)).status]).toEqual([file, 200]);
      }
    } finally {
      await stop();
    }
  },
);

test("the manual's library example runs, and its types are checked", () => {
  const [{ code, output }] = examples('api.md', 'js');
  writeFileSync(join(cwd, 'example.js'), code);
  expect(node('example.js')).toBe(output);

  const mistake = `// @ts-expect-error\nvoid engine.run({ job: 'text', tables: {} });\n`;
  writeFileSync(join(cwd, 'example.ts'), code + mistake);
  const types = ['--types', 'node', '--typeRoots', packagePath('node_modules', '@types')];
  const tsc = packagePath('node_modules', 'typescript', 'bin', 'tsc');
  expect(node(tsc, '--noEmit', '--strict', '--module', 'nodenext', ...types, 'example.ts')).toBe(
    '',
  );
});

test('nothing was written inside the package, and no cache beside it', () => {
  expect([packagePath('cache'), join(cwd, 'cache')].filter(existsSync)).toEqual([]);
  expect(packageState()).toEqual(asInstalled);
});
