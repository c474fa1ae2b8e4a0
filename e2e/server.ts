import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../bin/stagelight.js', import.meta.url));

/** Serves the production build on a free port, from a data folder that goes when it stops. */
export async function startServer(env = {}, flags = []) {
  const data = await mkdtemp(join(tmpdir(), 'stagelight-e2e-'));
  const server = spawn(
    process.execPath,
    [COMMAND, 'serve', '--port', '0', '--data', data, ...flags],
    {
      env: { ...process.env, ...env },
    },
  );
  const exited = once(server, 'exit');

  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const address = /http:\/\/[\w.]+:\d+/.exec(output);
        if (address) resolve(address[0]);
      });
    }
    exited.then(() => reject(new Error(`The server did not start:\n${output}`)));
  });

  async function stop() {
    server.kill();
    await exited;
    await rm(data, { recursive: true, force: true });
  }
  return { url, stop };
}
