// A tar archive, once any compression is off. Its files lie whole, each after a header.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { StagelightError } from '../../model/errors.ts';
import { MOST_ENTRIES, type Archive, type PackedFile } from './packed-file.ts';

const BLOCK = 512;
const LONGEST_EXTENSION = 2 ** 20;

export async function openTar({ path, name }: PackedFile): Promise<Archive> {
  const { Header, Pax } = await import('tar');
  const damaged = (cause: string) =>
    new StagelightError('invalid-input', `${name} is a damaged or cut-off tar archive (${cause}).`);
  const entries = new Map<string, { start: number; size: number }>();
  const file = await open(path);
  try {
    const { size: length } = await file.stat();
    const read = async (at: number, size: number) => {
      if (at + size > length) throw damaged('it ends too soon');
      return (await file.read(Buffer.alloc(size), 0, size, at)).buffer;
    };
    // A long name, or a size past 8 GB, comes in an entry of its own before the file's.
    let extension: { path?: string; size?: number } = {};
    for (let at = 0, count = 0; ; count++) {
      const header = new Header(await read(at, BLOCK));
      if (header.nullBlock) break;
      const isExtension = header.type === 'ExtendedHeader' || header.type === 'NextFileHasLongPath';
      const size = (isExtension ? undefined : extension.size) ?? header.size ?? 0;
      const start = at + BLOCK;
      if (!header.cksumValid || !Number.isSafeInteger(size) || size < 0)
        throw damaged('a header is not sound');
      if (count > MOST_ENTRIES || (isExtension && size > LONGEST_EXTENSION))
        throw damaged('it claims too much');
      if (header.type === 'SparseFile') throw damaged('it holds a sparse file');
      at = start + Math.ceil(size / BLOCK) * BLOCK;
      if (isExtension) {
        const text = (await read(start, size)).toString();
        extension =
          header.type === 'ExtendedHeader' ? Pax.parse(text) : { path: text.replace(/\0.*/s, '') };
        continue;
      }
      const entry = (extension.path ?? header.path ?? '').replace(/^\.?\//, '');
      if (/^(Old|Contiguous)?File$/.test(header.type)) entries.set(entry, { start, size });
      extension = {};
    }
  } catch (error) {
    const isOurs = error instanceof StagelightError || 'syscall' in (error as Error);
    throw isOurs ? error : damaged((error as Error).message);
  } finally {
    await file.close();
  }
  return {
    names: [...entries.keys()],
    async *read(entry) {
      const { start, size } = entries.get(entry)!;
      if (size > 0)
        yield* createReadStream(path, { start, end: start + size - 1, highWaterMark: 2 ** 20 });
    },
  };
}
