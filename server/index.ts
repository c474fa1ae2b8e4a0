import { startServer, type RunningServer, type ServeOptions } from './start-server.ts';
import { startNext } from './web-app.ts';

export type { RunningServer, ServeOptions };

/** Serves the web app and the API over one data folder. A process runs one server at a time. */
export function serve(options: ServeOptions): Promise<RunningServer> {
  return startServer(options, (server, port) => startNext(server, port, options.dev ?? false));
}
