// The two ways in which Hadoop runs a MapReduce job. Both use this machine's file system.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { configure, hadoopHome } from './installation.ts';

export interface Runner {
  /** Runs a command that can reach this Hadoop, and gives what it wrote to standard error. */
  run(command: string[]): Promise<string>;
  stop(): Promise<void>;
}

async function execute([file, ...args]: string[], env: NodeJS.ProcessEnv) {
  return (await promisify(execFile)(file, args, { env, maxBuffer: 2 ** 26 })).stderr;
}

const QUICK_POLLS = {
  'mapreduce.client.completion.pollinterval': 200,
  'mapreduce.task.io.sort.mb': 16,
};

/** Hadoop's local job runner: every task in the client's JVM. */
export async function localJobRunner(folder: string): Promise<Runner> {
  const mapred = {
    ...QUICK_POLLS,
    'mapreduce.jobtracker.staging.root.dir': join(folder, 'staging'),
  };
  const env = await configure(folder, { mapred });
  return { run: (command) => execute(command, env), stop: async () => {} };
}

/**
 * YARN's shuffle service and application masters listen on every interface, and no setting narrows
 * that. So it gets a network of its own, which has only loopback, and processes that end together.
 */
const NAMESPACES = [
  '--user',
  '--map-root-user',
  '--net',
  '--uts',
  '--pid',
  '--fork',
  '--kill-child',
  '--mount-proc',
];
const PREPARE_NETWORK = 'hostname localhost && PATH=$PATH:/usr/sbin:/sbin ip link set lo up';

export function canIsolateYarn(): boolean {
  return spawnSync('unshare', [...NAMESPACES, 'sh', '-c', PREPARE_NETWORK]).status === 0;
}

const CONTAINER_JVM = '-Xmx384m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

async function yarnSites(folder: string) {
  const classPath = `${join(folder, 'configuration')},${join(await hadoopHome(), 'lib', '*')}`;
  return {
    yarn: {
      'yarn.resourcemanager.hostname': 'localhost',
      'yarn.resourcemanager.nodemanagers.heartbeat-interval-ms': 200,
      'yarn.resourcemanager.scheduler.class':
        'org.apache.hadoop.yarn.server.resourcemanager.scheduler.fifo.FifoScheduler',
      'yarn.nodemanager.aux-services': 'mapreduce_shuffle',
      'yarn.nodemanager.log-dirs': join(folder, 'logs'),
      'yarn.nodemanager.resource.memory-mb': 4096,
      'yarn.nodemanager.vmem-check-enabled': false,
      'yarn.nodemanager.disk-health-checker.enable': false,
      'yarn.application.classpath': classPath,
    },
    mapred: {
      ...QUICK_POLLS,
      'mapreduce.framework.name': 'yarn',
      'mapreduce.application.classpath': classPath,
      'mapreduce.map.java.opts': CONTAINER_JVM,
      'mapreduce.reduce.java.opts': CONTAINER_JVM,
      'mapreduce.map.speculative': false,
      'mapreduce.reduce.speculative': false,
      'yarn.app.mapreduce.am.command-opts': CONTAINER_JVM,
      'yarn.app.mapreduce.am.staging-dir': join(folder, 'staging'),
      'yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms': 200,
    },
  };
}

const DAEMONS = ['resourcemanager.ResourceManager', 'nodemanager.NodeManager'].map(
  (name) => `"$HADOOP_HOME/bin/hadoop" org.apache.hadoop.yarn.server.${name}`,
);

/** A ResourceManager and a NodeManager, with each task in a container of its own. */
export async function yarn(folder: string): Promise<Runner> {
  const settings = spawnSync('java', ['-XshowSettings:properties', '-version'], {
    encoding: 'utf8',
  });
  const JAVA_HOME = /java\.home = (.*)/.exec(settings.stderr)[1];
  const env = { ...(await configure(folder, await yarnSites(folder))), JAVA_HOME };
  const logFile = join(folder, 'yarn.log');
  const log = openSync(logFile, 'w');
  // The first process ends when its input does, so nothing outlives the test, however that ends.
  const script = `${PREPARE_NETWORK} || exit; ${DAEMONS.join(' & ')} & cat`;
  const holder = spawn('unshare', [...NAMESPACES, 'sh', '-c', script], {
    env,
    stdio: ['pipe', log, log],
  });
  const closed = once(holder, 'close');
  closeSync(log);
  const stop = async () => {
    holder.stdin.end();
    await closed;
  };

  for (
    let text = '';
    !text.includes('Registered with ResourceManager');
    text = readFileSync(logFile, 'utf8')
  ) {
    if (
      holder.exitCode !== null ||
      /Error starting \w+Manager|^Exception in thread "main"/m.test(text)
    ) {
      await stop();
      throw new Error(`YARN did not start:\n${text.slice(-4000)}`);
    }
    await setTimeout(250);
  }
  const enter = [
    'nsenter',
    '--target',
    String(holder.pid),
    '--user',
    '--net',
    '--uts',
    '--preserve-credentials',
  ];
  return { run: (command) => execute([...enter, ...command], env), stop };
}
