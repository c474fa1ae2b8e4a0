import { InvalidArgumentError, Option, type Command } from 'commander';
import { resolve } from 'node:path';
import { addEngineOptions, engineOptionsOf, type EngineFlags } from './engine-options.ts';
import { wholeNumber } from './usage.ts';

interface ServeFlags extends EngineFlags {
  port: number;
  host: string;
  data: string;
  token?: string;
  allowHost?: string[];
  sparkRoot?: string[];
  webhdfs?: string;
  allowPython?: boolean;
  dev?: boolean;
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function portNumber(text: string): number {
  if (wholeNumber(text) > 65_535) throw new InvalidArgumentError('It must be at most 65535.');
  return Number(text);
}

/** The first signal asks for a clean stop. A second one ends the process at once, as by default. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

async function serveUntilStopped(flags: ServeFlags): Promise<void> {
  const { port, host, data, token, dev, allowPython } = flags;
  const engine = engineOptionsOf(flags);
  const spark = { ...engine.spark, roots: flags.sparkRoot, webHdfs: flags.webhdfs };
  const stopped = stopSignal();
  const { serve } = await import('../server/index.ts');
  const server = await serve({
    ...engine,
    spark,
    port,
    host,
    data,
    token,
    dev,
    allowPython,
    allowHosts: flags.allowHost,
  });
  console.log(`Stagelight is running at ${server.url}`);
  console.log(`Its data is in ${resolve(data)}. Press Ctrl+C to stop.`);
  await stopped;
  await server.close();
  // Next leaves timers running.
  process.exit();
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('serve the web app and its API')
    .option('--port <N>', 'the port; 0 picks a free one', portNumber, 3000)
    .option('--host <ADDRESS>', 'the address; beyond loopback it needs a token', '127.0.0.1')
    .addOption(
      new Option('--data <DIR>', 'the data folder')
        .env('STAGELIGHT_DATA')
        .default('stagelight-data'),
    )
    .addOption(
      new Option('--token <TOKEN>', 'what every user must sign in with').env('STAGELIGHT_TOKEN'),
    )
    .option('--allow-host <NAME>', 'a further name that the server is reached by', collect);
  addEngineOptions(command)
    .option('--allow-python', 'run Python programs, which have no sandbox')
    .option('--spark-root <PATH>', 'a cluster folder that users may read and write', collect)
    .option('--webhdfs <URL>', "the NameNode's web address, for imports from HDFS")
    .addOption(new Option('--dev', "run Next's development server").hideHelp())
    .action(serveUntilStopped);
}
