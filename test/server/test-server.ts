import { build } from 'esbuild';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterAll } from 'vitest';
import { ROUTES } from '../../engine/model/api/index.ts';
import { packagePath } from '../../engine/package-path.ts';
import { Client } from './client.ts';

// Inside the package, so that the bundle finds dist/ and the dependencies.
const BUNDLE = packagePath('node_modules', '.cache', `test-server-${process.pid}.mjs`);
const scratch = mkdtempSync(join(tmpdir(), 'stagelight-test-'));
const running = new Set<TestServer>();
let bundled;

afterAll(async () => {
  await Promise.all([...running].map((server) => server.kill()));
  rmSync(scratch, { recursive: true, force: true });
  rmSync(BUNDLE, { force: true });
});

export const newFolder = () => mkdtempSync(join(scratch, 'folder-'));

export const routeFile = (path) => `app${path.replace(':id', '[id]')}/route.ts`;

/** The files below a folder, with forward slashes. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
}

function bundle() {
  const paths = [...new Set(Object.values(ROUTES).map(({ path }) => path))];
  const contents = [
    `import { main } from './test/server/routes-app.ts';`,
    ...paths.map((path, i) => `import * as route${i} from './${routeFile(path)}';`),
    `await main({ ${paths.map((path, i) => `'${path}': route${i}`).join(', ')} });`,
  ].join('\n');
  return build({
    stdin: { contents, resolveDir: packagePath() },
    outfile: BUNDLE,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
}

/** A server in a process of its own: the real gate, handlers, workspace and engine. */
export class TestServer extends Client {
  private constructor(
    url,
    private readonly child,
    readonly options,
  ) {
    super(url, options.token);
    running.add(this);
  }

  static async start(given = {}) {
    await (bundled ??= bundle());
    const options = { port: 0, host: '127.0.0.1', data: newFolder(), ...given };
    // `fileBlocks` limits the size of any file that it writes, in blocks of 512 bytes.
    const limited = ['-c', `ulimit -f ${options.fileBlocks} && exec "$0" "$@"`, process.execPath];
    const how = options.fileBlocks ? { execPath: 'sh', execArgv: limited } : { execArgv: [] };
    const child = fork(BUNDLE, [JSON.stringify(options)], how);
    const ended = once(child, 'exit').then(() => [{ refusal: 'The server ended as it started.' }]);
    const [{ url, refusal }] = await Promise.race([once(child, 'message'), ended]);
    if (refusal) throw new Error(refusal);
    return new TestServer(url, child, options);
  }

  get data() {
    return this.options.data;
  }

  /** Gives the exit status. */
  async kill(signal = 'SIGKILL') {
    if (!running.delete(this)) return undefined;
    this.child.kill(signal);
    return this.child.exitCode ?? (await once(this.child, 'exit'))[0];
  }

  async restart(signal?) {
    await this.kill(signal);
    return TestServer.start(this.options);
  }
}
