import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Short-lived JVMs finish sooner without the optimising compiler. */
export const QUICK_JAVA = { JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' };

function spark(...args: string[]) {
  const env = { ...process.env, ...QUICK_JAVA };
  execFileSync(process.execPath, ['bin/stagelight.js', 'spark', ...args], {
    env,
    stdio: 'inherit',
  });
}

/**
 * Starts a two-worker cluster with a folder and ports of its own, so a user's is not disturbed.
 * With STAGELIGHT_TEST_SPARK_HOME set, the tests use the cluster already running from there.
 */
export default function setup() {
  for (const name of Object.keys(process.env)) {
    if (/^STAGELIGHT_(SPARK|WEBHDFS)/.test(name)) delete process.env[name];
  }
  const running = process.env.STAGELIGHT_TEST_SPARK_HOME;
  const home = running ?? mkdtempSync(join(tmpdir(), 'stagelight-spark-'));
  process.env.STAGELIGHT_SPARK_HOME = home;
  if (running) return;

  spark('start', '--workers', '2', '--memory', '1GB', '--port', '0', '--ui-port', '0');
  return () => {
    spark('stop');
    const processes = execFileSync('ps', ['-A', '-ww', '-o', 'args='], { encoding: 'utf8' });
    rmSync(home, { recursive: true });
    if (processes.includes(home)) throw new Error('`spark stop` left a process behind.');
  };
}
