import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { packagePath } from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';

/** The pages and the route handlers. */
export interface WebApp {
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  close(): Promise<void>;
}

export async function startNext(server: Server, port: number, dev: boolean): Promise<WebApp> {
  if (!dev && !existsSync(packagePath('.next', 'BUILD_ID'))) {
    throw new StagelightError('unavailable', 'The web app is not built. Run `npm run build`.');
  }
  Object.assign(process.env, {
    NEXT_TELEMETRY_DISABLED: '1',
    NODE_ENV: dev ? 'development' : 'production',
  });
  const { default: next } = await import('next');
  // Next takes over the WebSocket upgrades of the server it is given, which would pass by the gate.
  // Only reloading in development needs them.
  const httpServer = dev ? server : createServer();
  const app = next({ dev, dir: packagePath(), hostname: '127.0.0.1', port, httpServer });
  await app.prepare();
  return { handle: app.getRequestHandler(), close: () => app.close() };
}
