import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import { releasedPort } from '../spark/local-ports.ts';
import { configure } from './installation.ts';

const SERVERS = 'org.apache.hadoop.hdfs.server';
const ANY_PORT = '127.0.0.1:0';

/** A real NameNode and DataNode on loopback, with their files in `folder`. */
export async function startHdfs(folder: string) {
  const [url, web] = [
    `hdfs://127.0.0.1:${await releasedPort()}`,
    `127.0.0.1:${await releasedPort()}`,
  ];
  const env = await configure(folder, {
    core: { 'fs.defaultFS': url },
    hdfs: {
      'dfs.replication': 1,
      'dfs.namenode.http-address': web,
      'dfs.datanode.hostname': '127.0.0.1',
      'dfs.datanode.address': ANY_PORT,
      'dfs.datanode.http.address': ANY_PORT,
      'dfs.datanode.ipc.address': ANY_PORT,
    },
  });
  // The daemons insist on their web pages, which the jars lack. WebHDFS is code, and needs none.
  for (const pages of ['hdfs', 'datanode', 'static']) {
    await mkdir(join(env.HADOOP_CONF_DIR, 'webapps', pages), { recursive: true });
  }
  const launcher = join(env.HADOOP_HOME, 'bin', 'hadoop');
  const hadoop = async (...args) => (await promisify(execFile)(launcher, args, { env })).stdout;
  await hadoop(`${SERVERS}.namenode.NameNode`, '-format', '-nonInteractive');

  let log = '';
  const daemons = ['namenode.NameNode', 'datanode.DataNode'].map((name) => {
    const child = spawn(launcher, [`${SERVERS}.${name}`], {
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-4000)));
    return { child, exited: once(child, 'exit') };
  });
  async function stop() {
    for (const { child } of daemons) child.kill('SIGKILL');
    await Promise.all(daemons.map(({ exited }) => exited));
  }

  async function hasDataNode() {
    if (daemons.some(({ child }) => child.exitCode !== null))
      throw new Error(`HDFS stopped:\n${log}`);
    const state = await fetch(
      `http://${web}/jmx?qry=Hadoop:service=NameNode,name=FSNamesystemState`,
    )
      .then((response) => response.json())
      .catch(() => undefined);
    return state?.beans[0]?.CapacityTotal > 0;
  }
  await vi.waitUntil(hasDataNode, { timeout: 400_000, interval: 500 }).catch(async (error) => {
    await stop();
    throw error;
  });
  return { url, webHdfs: `http://${web}`, stop, fs: (...args) => hadoop('fs', ...args) };
}
