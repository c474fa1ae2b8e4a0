import { Readable } from 'node:stream';

export interface ArchiveFile {
  /** Within the archive, with forward slashes. */
  path: string;
  content: string | (() => Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>);
  executable?: boolean;
}

/** Fixed, so that the same content always gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

/** A zip of any size, whose files are made one at a time as it is read. */
export async function* zip(files: readonly ArchiveFile[]): AsyncGenerator<Uint8Array> {
  const { ZipFile } = (await import('yazl')).default;
  const archive = new ZipFile();
  const output = archive.outputStream as Readable;
  archive.on('error', (error: Error) => output.destroy(error));
  let source: Readable | undefined;
  for (const { path, content, executable } of files) {
    const mode = executable ? 0o100755 : 0o100644;
    const options = { mtime: MODIFIED, forceDosTimestamp: true, mode, compressionLevel: 3 };
    archive.addReadStreamLazy(path, options, (provide) => {
      source = Readable.from(typeof content === 'string' ? [content] : content(), {
        objectMode: false,
      });
      source.on('error', (error) => output.destroy(error));
      provide(null, source);
    });
  }
  archive.end();
  try {
    yield* output as AsyncIterable<Uint8Array>;
  } finally {
    source?.destroy();
  }
}
