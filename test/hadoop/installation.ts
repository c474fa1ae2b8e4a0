// A Hadoop installation from the jars that pom.xml pins, kept in the user's cache folder.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import {
  copyFile,
  mkdir,
  mkdtemp,
  readdir,
  readFile,
  rename,
  rm,
  writeFile,
} from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

/**
 * Maven has Hadoop's jars and not its shell scripts. Like the real launcher, this one only picks
 * the main class: `hadoop fs …`, `hadoop jar …`, or `hadoop CLASS …` for a daemon.
 */
const LAUNCHER = `#!/bin/sh
case $1 in
  fs) main=org.apache.hadoop.fs.FsShell ;;
  jar) main=org.apache.hadoop.util.RunJar ;;
  *) main=$1 ;;
esac
shift
exec java -Xmx512m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC \\
  --add-opens java.base/java.lang=ALL-UNNAMED \\
  -cp "$HADOOP_CONF_DIR:$HADOOP_HOME/lib/*" "$main" "$@"
`;

const LOGGING = `log4j.rootLogger=INFO,console
log4j.appender.console=org.apache.log4j.ConsoleAppender
log4j.appender.console.target=System.err
log4j.appender.console.layout=org.apache.log4j.PatternLayout
log4j.appender.console.layout.ConversionPattern=%d{HH:mm:ss} %p %c{1}: %m%n
`;

async function install(folder: string) {
  const lib = join(folder, 'lib');
  const options = ['-B', '-q', '-f', POM, `-DoutputDirectory=${lib}`, '-DincludeScope=runtime'];
  await promisify(execFile)('mvn', [...options, COPY_JARS]).catch((error) => {
    const cause = error.code === 'ENOENT' ? 'Install Maven and Java 17.' : error.stdout;
    throw new Error(`Hadoop's jars could not be fetched. ${cause}`);
  });
  const tools = join(folder, 'share', 'hadoop', 'tools', 'lib');
  const streaming = (await readdir(lib)).find((jar) => jar.startsWith('hadoop-streaming-'));
  await mkdir(tools, { recursive: true });
  await copyFile(join(lib, streaming), join(tools, streaming));
  await mkdir(join(folder, 'bin'));
  await writeFile(join(folder, 'bin', 'hadoop'), LAUNCHER, { mode: 0o755 });
}

/** The folder for HADOOP_HOME, fetched on first use. Every jar is in its `lib`. */
export async function hadoopHome(): Promise<string> {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'stagelight');
  const digest = createHash('sha256')
    .update(await readFile(POM))
    .update(LAUNCHER)
    .digest('hex');
  const home = join(cache, `hadoop-${digest.slice(0, 12)}`);
  if (existsSync(home)) return home;
  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(`${home}-partial-`);
  try {
    await install(draft);
    await rename(draft, home);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return home;
}

/** Settings by file, such as `{ core: { 'fs.defaultFS': … } }` for core-site.xml. */
export type Sites = Record<string, Record<string, string | number | boolean>>;

/** Writes a configuration into `folder`, and gives the environment for `bin/hadoop` with it. */
export async function configure(folder: string, sites: Sites) {
  const configuration = join(folder, 'configuration');
  await mkdir(configuration, { recursive: true });
  await writeFile(join(configuration, 'log4j.properties'), LOGGING);
  const core = { 'hadoop.tmp.dir': join(folder, 'tmp'), ...sites.core };
  for (const [site, settings] of Object.entries({ ...sites, core })) {
    const properties = Object.entries(settings).map(
      ([name, value]) =>
        `<property><name>${name}</name><value><![CDATA[${value}]]></value></property>`,
    );
    const file = site === 'capacity-scheduler' ? `${site}.xml` : `${site}-site.xml`;
    await writeFile(
      join(configuration, file),
      `<configuration>${properties.join('\n')}</configuration>`,
    );
  }
  return { ...process.env, HADOOP_HOME: await hadoopHome(), HADOOP_CONF_DIR: configuration };
}
