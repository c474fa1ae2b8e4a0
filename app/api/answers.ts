import type { Download } from '@/engine/index.ts';

/** A header that offers any name safely: in plain ASCII, and exactly for clients that read RFC 6266. */
function attachment(fileName: string): string {
  const plain = fileName.replace(/[^\w.-]/g, '_');
  const exact = [...Buffer.from(fileName)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`);
  const extended = plain === fileName ? '' : `; filename*=UTF-8''${exact.join('')}`;
  return `attachment; filename="${plain}"${extended}`;
}

/**
 * Streams a file as fast as the client takes it. A refusal that comes before the first byte is
 * thrown; a later failure breaks the connection, so that a cut file never looks whole.
 */
export async function fileAnswer({ fileName, contentType, body }: Download, signal: AbortSignal) {
  const headers = { 'content-type': contentType, 'content-disposition': attachment(fileName) };
  if (typeof body === 'string') return new Response(body, { headers });

  const chunks = body[Symbol.asyncIterator]();
  const stop = () => void chunks.return?.().catch(() => {});
  let first: IteratorResult<Uint8Array | string> | undefined = await chunks.next();
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = first ?? (await chunks.next());
      first = undefined;
      if (next.done) controller.close();
      else
        controller.enqueue(typeof next.value === 'string' ? Buffer.from(next.value) : next.value);
    },
    cancel: stop,
  });
  return new Response(stream, { headers });
}

export function cookieAnswer(cookie: string): Response {
  return new Response(null, { status: 204, headers: { 'set-cookie': cookie } });
}
