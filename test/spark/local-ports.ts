import { once } from 'node:events';
import { createServer } from 'node:net';

/** A loopback port that was free a moment ago, so nothing listens on it. */
export async function releasedPort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
