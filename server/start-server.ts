import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { Workspace, type WorkspaceOptions } from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';
import { Access, checkToken } from './access.ts';
import { Gate } from './gate.ts';
import { HostGuard } from './hosts.ts';
import { manualPage } from './manual.ts';
import type { Services } from './services.ts';
import type { WebApp } from './web-app.ts';

export interface ServeOptions extends WorkspaceOptions {
  /** 0 picks a free one. */
  port: number;
  host: string;
  /** The data folder. */
  data: string;
  token?: string;
  /** Further names that the server is reached by, such as that of a reverse proxy. */
  allowHosts?: string[];
  /** Runs Next's development server in place of the build. */
  dev?: boolean;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

/** A request may take any time, as a large upload does, but not this long without a byte. */
const IDLE_MS = 10 * 60_000;
/** Longer than clients and proxies keep an idle connection, so they never reuse one as it closes. */
const KEEP_ALIVE_MS = 75_000;
/** How long answers that are under way get to end when the server stops. */
const GRACE_MS = 2000;
const LINGER_MS = 5000;

/**
 * Drops what is left of a request that was answered early, as a refused upload is. Closing at once
 * could reset the connection before the client has read why; reading it all could take hours.
 */
function discardRest(request: IncomingMessage): void {
  request.removeAllListeners('readable').resume();
  if (request.complete) return;
  setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref();
}

async function listen(server: Server, { host, port }: ServeOptions): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === 'EADDRINUSE'
      ? new StagelightError('conflict', `Port ${port} is in use. Choose another with --port.`)
      : new StagelightError(
          'invalid-request',
          `Cannot listen on ${host}, port ${port}: ${message}`,
        );
  }
}

async function stopListening(server: Server, workspace: Workspace): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  // This ends the event streams, each with its run's `interrupted`.
  await workspace.interrupt();
  const sweeper = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await closed;
  clearInterval(sweeper);
  clearTimeout(deadline);
}

function urlOf(host: string, port: number): string {
  const everywhere = host === '0.0.0.0' || host === '::';
  return `http://${everywhere ? '127.0.0.1' : isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Opens the workspace, and puts the gate in front of the web app that `startApp` gives. */
export async function startServer(
  options: ServeOptions,
  startApp: (server: Server, port: number) => Promise<WebApp>,
): Promise<RunningServer> {
  const { host, data, token = '', allowHosts = [], dev = false, ...rest } = options;
  checkToken(token, [host, ...allowHosts]);
  const hosts = new HostGuard(host, allowHosts);
  const workspace = await Workspace.open(data, rest);
  const server = createServer({
    requestTimeout: 0,
    headersTimeout: 60_000,
    keepAliveTimeout: KEEP_ALIVE_MS,
  });
  server.setTimeout(IDLE_MS);
  try {
    const port = await listen(server, options);
    if (globalThis.stagelight) {
      throw new StagelightError('conflict', 'This process is already running a Stagelight server.');
    }
    const access = new Access(token, port, workspace.endedSessions);
    const services: Services = { workspace, access, manual: manualPage };
    const gate = new Gate(hosts, services.access, dev);
    globalThis.stagelight = services;
    const starting = startApp(server, port);
    server.on('request', (request, response) => {
      response.once('finish', () => discardRest(request));
      if (!gate.admits(request, response)) return;
      starting.then((app) => app.handle(request, response)).catch(() => response.destroy());
    });
    const [app] = await Promise.all([starting, workspace.warmUp()]);

    const stop = async () => {
      await stopListening(server, workspace);
      globalThis.stagelight = undefined;
      await workspace.close();
      await app.close();
    };
    let stopping: Promise<void> | undefined;
    return { url: urlOf(host, port), close: () => (stopping ??= stop()) };
  } catch (error) {
    if (globalThis.stagelight?.workspace === workspace) globalThis.stagelight = undefined;
    server.close().closeAllConnections();
    await workspace.close();
    throw error;
  }
}
