// Mounts the real route handlers as Next would, so that the API can be tested without a Next build.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { routesAt } from '../../engine/model/api/index.ts';
import { startServer } from '../../server/start-server.ts';

function routesApp(modules) {
  async function handle(incoming, outgoing) {
    const url = new URL(incoming.url, 'http://localhost');
    const [route] = routesAt(url.pathname);
    if (!route) return void outgoing.end('a page');

    const gone = new AbortController();
    outgoing.on('close', () => outgoing.writableFinished || gone.abort());
    const { method, headers } = incoming;
    const body = method === 'GET' ? undefined : incoming;
    const request = new Request(url, {
      method,
      headers,
      body,
      duplex: 'half',
      signal: gone.signal,
    });
    const id = route.path.includes(':id') && decodeURIComponent(url.pathname.split('/')[3]);
    const params = Promise.resolve(id ? { id } : undefined);
    const response = await modules[route.path][method](request, { params });
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    await pipeline(response.body ? Readable.fromWeb(response.body) : [], outgoing).catch(() => {});
    // A request's signal follows its source only while the request is referenced.
    void request.signal;
  }
  return { handle, close: async () => {} };
}

/** The main function of a test's server process. */
export async function main(modules) {
  try {
    const server = await startServer(JSON.parse(process.argv[2]), async () => routesApp(modules));
    process.once('SIGTERM', () => server.close());
    process.once('disconnect', () => process.exit(1));
    process.channel.unref();
    process.send({ url: server.url });
  } catch (error) {
    process.send({ refusal: error.message }, () => process.exit(1));
  }
}
