import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Client } from './client.ts';

/** Runs `stagelight serve` on a free port, with the built web app. */
export async function served(command, args, options) {
  const child = fork(command, [...args, '--port', '0'], {
    execArgv: [],
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    ...options,
  });
  const exited = once(child, 'exit');
  const stop = async () => {
    child.kill();
    return (await exited)[0];
  };
  for await (const line of createInterface(child.stdout)) {
    const url = /http:\S+/.exec(line)?.[0];
    if (url) return { child, stop, client: new Client(url, options?.env?.STAGELIGHT_TOKEN) };
  }
  throw new Error(`The server ended with status ${(await exited)[0]} before it was ready.`);
}
