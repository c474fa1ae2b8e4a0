import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import { isStagelightError, StagelightError } from '@/engine/model/errors.ts';
import { bodyOf } from './requests.ts';

const MOST_FILES = 10_000;

interface Form {
  /** Each has to be read to its end before the next arrives. */
  files: AsyncIterable<{ name: string; body: AsyncIterable<Uint8Array> }>;
  /** Complete once the last file has been read. */
  fields: [name: string, value: string][];
}

function notAForm(error: unknown): StagelightError {
  if (isStagelightError(error)) return error;
  const message = `The body is not a whole multipart form: ${(error as Error).message}.`;
  return new StagelightError('invalid-request', message);
}

async function* explained<Item>(stream: Readable): AsyncGenerator<Item> {
  try {
    yield* stream;
  } catch (error) {
    throw notAForm(error);
  }
}

/** The files of a multipart form, as they stream in. */
export function formFiles(request: Request): Form {
  const fields: Form['fields'] = [];
  const arrivals = new PassThrough({ objectMode: true });
  const streams: Readable[] = [arrivals];
  const fail = (error: unknown) => streams.forEach((stream) => stream.destroy(error as Error));
  // Whoever reads a stream is told of its error, but may not have begun to.
  arrivals.on('error', () => {});
  try {
    const parser = new Busboy({
      headers: { 'content-type': request.headers.get('content-type') ?? '' },
      preservePath: true,
      limits: { files: MOST_FILES, fields: MOST_FILES, fieldSize: 1024 },
    });
    parser.on('field', (name, value) => fields.push([name, value]));
    parser.on('file', (_, stream, name = '') => {
      streams.push(stream.on('error', () => {}));
      arrivals.write({ name, body: explained(stream) });
    });
    parser.on('filesLimit', () => {
      fail(new StagelightError('limit-exceeded', `A table can have ${MOST_FILES} files at most.`));
    });
    pipeline(bodyOf(request), parser).then(() => arrivals.end(), fail);
  } catch (error) {
    fail(error);
  }
  return { files: explained(arrivals), fields };
}
