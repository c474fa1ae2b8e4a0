import type { EventLines } from '@/engine/index.ts';
import { StagelightError } from '@/engine/model/errors.ts';

/** Proxies close a connection that stays silent, as that of a queued run would. */
const HEARTBEAT_MS = 15_000;

export function lastEventId(request: Request): number | undefined {
  const header = request.headers.get('last-event-id');
  if (!header) return undefined;
  if (/^\d{1,15}$/.test(header)) return Number(header);
  throw new StagelightError('invalid-request', 'Last-Event-ID must be the id of an event.');
}

/** Server-sent events. The next batch is read only when the client has taken the last. */
export function eventStream(batches: AsyncGenerator<EventLines>): Response {
  const stream = new ReadableStream<Uint8Array>({
    // Sent at once, so that the client learns that it is connected.
    start: (controller) => controller.enqueue(Buffer.from('retry: 1000\n')),
    async pull(controller) {
      const beat = () => controller.desiredSize && controller.enqueue(Buffer.from(':\n'));
      const heartbeat = setInterval(beat, HEARTBEAT_MS);
      const next = await batches.next().finally(() => clearInterval(heartbeat));
      if (next.done) return controller.close();
      const { first, lines } = next.value;
      const events = lines.map((line, i) => `id: ${first + i}\ndata: ${line}\n\n`);
      controller.enqueue(Buffer.from(events.join('')));
    },
    cancel: () => void batches.return(undefined),
  });
  return new Response(stream, {
    headers: {
      'content-type': 'text/event-stream; charset=utf-8',
      // These two keep proxies from compressing or buffering the stream.
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    },
  });
}
