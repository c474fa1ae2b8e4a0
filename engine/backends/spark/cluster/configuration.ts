import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { clusterFiles } from './state.ts';

export const LOOPBACK = '127.0.0.1';

export interface ClusterLayout {
  home: string;
  sparkFolder: string;
  ports: { master: number; connect: number; ui: number };
  token: string;
  workers: number;
  coresPerWorker: number;
  /** The heap of each executor, and of the driver. */
  memoryMegabytes: number;
}

const LOGGING = {
  'rootLogger.level': 'warn',
  'rootLogger.appenderRef.console.ref': 'console',
  'appender.console.type': 'Console',
  'appender.console.name': 'console',
  'appender.console.target': 'SYSTEM_ERR',
  'appender.console.layout.type': 'PatternLayout',
  'appender.console.layout.pattern': '%d{ISO8601} %p %c{1}: %m%n%ex{8}',
};

function sparkDefaults(layout: ClusterLayout): Record<string, string | number | boolean> {
  const { ports, workers, coresPerWorker, memoryMegabytes } = layout;
  return {
    'spark.master': `spark://${LOOPBACK}:${ports.master}`,
    'spark.app.name': 'Stagelight',

    // Loopback keeps other machines out, and the two secrets keep this machine's other users out.
    'spark.driver.host': LOOPBACK,
    'spark.driver.bindAddress': LOOPBACK,
    'spark.connect.grpc.binding.address': LOOPBACK,
    'spark.connect.grpc.binding.port': ports.connect,
    'spark.connect.authenticate.token': layout.token,
    'spark.authenticate': true,
    'spark.authenticate.secret': randomBytes(24).toString('hex'),
    'spark.master.rest.enabled': false,
    'spark.ui.port': ports.ui,
    'spark.ui.killEnabled': false,
    'spark.port.maxRetries': 0,

    'spark.driver.maxResultSize': `${Math.floor(memoryMegabytes / 2)}m`,
    'spark.executor.memory': `${memoryMegabytes}m`,
    'spark.executor.cores': coresPerWorker,
    'spark.sql.shuffle.partitions': 4 * workers * coresPerWorker,
    // Every executor is equally near the data, so none is worth waiting for.
    'spark.locality.wait': 0,
    // A cancelled task can be too deep in a join to notice. Its executor is then replaced.
    'spark.task.reaper.enabled': true,
    'spark.task.reaper.pollingInterval': '1s',
    'spark.task.reaper.killTimeout': '10s',
    'spark.task.reaper.threadDump': false,
    'spark.sql.catalogImplementation': 'in-memory',
    'spark.sql.warehouse.dir': join(clusterFiles(layout.home).work, 'warehouse'),

    // The dashboard is fed from the UI's store, which is otherwise up to a second behind.
    'spark.ui.liveUpdate.period': '50ms',
    'spark.ui.liveUpdate.minFlushPeriod': '200ms',
    'spark.ui.retainedJobs': 300,
    'spark.sql.ui.retainedExecutions': 100,
    'spark.ui.showConsoleProgress': false,
  };
}

function writeProperties(file: string, properties: Record<string, string | number | boolean>) {
  const lines = Object.entries(properties).map(
    ([key, value]) => `${key}=${String(value).replaceAll('\\', '\\\\')}\n`,
  );
  writeFileSync(file, lines.join(''), { mode: 0o600 });
}

/** Writes the cluster's settings, and gives the environment in which its processes find them. */
export function configureCluster(layout: ClusterLayout): NodeJS.ProcessEnv {
  const { conf, logs, work } = clusterFiles(layout.home);
  for (const folder of [conf, logs, work]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeProperties(join(conf, 'spark-defaults.conf'), sparkDefaults(layout));
  writeProperties(join(conf, 'log4j2.properties'), LOGGING);

  // Settings meant for another Spark on this machine could move a port off loopback.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('SPARK_'));
  return {
    ...(Object.fromEntries(inherited) as NodeJS.ProcessEnv),
    // Scripts run under `node` on the executors.
    PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
    SPARK_HOME: layout.sparkFolder,
    SPARK_CONF_DIR: conf,
    SPARK_LOCAL_DIRS: work,
    SPARK_LOCAL_IP: LOOPBACK,
    SPARK_LOCAL_HOSTNAME: LOOPBACK,
    SPARK_SCALA_VERSION: '2.13',
    // The launcher sizes the Connect server as a daemon, whatever `spark.driver.memory` says.
    SPARK_DAEMON_MEMORY: `${layout.memoryMegabytes}m`,
  };
}

/** The master and the workers only start executors, so they need little heap and no optimiser. */
export const SUPERVISOR_ENVIRONMENT = {
  SPARK_DAEMON_MEMORY: '256m',
  SPARK_DAEMON_JAVA_OPTS: '-XX:TieredStopAtLevel=1',
};
