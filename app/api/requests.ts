import type { z } from 'zod';
import { StagelightError } from '@/engine/model/errors.ts';
import { formatSize } from '@/engine/model/size.ts';

/** A request's bytes. Stopping early leaves the connection open, so that the refusal can be sent. */
export async function* bodyOf(request: Request): AsyncGenerator<Uint8Array> {
  const reader = request.body?.getReader();
  if (!reader) return;
  const read = () =>
    reader.read().catch(() => {
      throw new StagelightError('cancelled', 'The request was cut off.');
    });
  for (let next = await read(); !next.done; next = await read()) yield next.value;
}

/** No body at all counts as `{}`. */
export async function readJson(request: Request, limit: number): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of bodyOf(request)) {
    if ((bytes += chunk.length) > limit) {
      const message = `The request is larger than the limit of ${formatSize(limit)}.`;
      throw new StagelightError('limit-exceeded', message);
    }
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)) || '{}');
  } catch (error) {
    throw new StagelightError(
      'invalid-request',
      `The body is not JSON: ${(error as Error).message}`,
    );
  }
}

export function validate(schema: z.ZodType, given: unknown): unknown {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  const faults = error.issues
    .slice(0, 3)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw new StagelightError('invalid-request', `The request is not valid. ${faults.join('; ')}.`);
}
