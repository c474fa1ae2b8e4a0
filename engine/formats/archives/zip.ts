// Reads zip archives, workbooks among them, an entry at a time and a piece at a time.
import { createReadStream } from 'node:fs';
import { crc32, createInflateRaw } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { StagelightError } from '../../model/errors.ts';
import { inflatesTooFar, MOST_ENTRIES, type Archive, type PackedFile } from './packed-file.ts';

const STEP_BYTES = 2 ** 18;
const [STORED, DEFLATED] = [0, 8];

function damaged({ name }: PackedFile, error: unknown): StagelightError {
  const cause = (error as Error).message.replace(/\.$/, '');
  return new StagelightError('invalid-input', `${name} is a damaged XLSX or zip file (${cause}).`);
}

export class ZipArchive implements Archive {
  private readonly entries = new Map<string, Entry>();

  private constructor(
    readonly file: PackedFile,
    private readonly zip: ZipFile,
  ) {}

  /** Refuses an archive that declares more than `inflatedLimit`. No entry may outgrow its size. */
  static async use<Result>(
    file: PackedFile,
    inflatedLimit: number,
    work: (archive: ZipArchive) => Promise<Result>,
  ): Promise<Result> {
    const { default: yauzl } = await import('yauzl');
    // Names never become paths here, so those that yauzl would refuse are harmless.
    const zip = await yauzl
      .openPromise(file.path, { autoClose: false, decodeStrings: false })
      .catch((error: unknown) => Promise.reject(damaged(file, error)));
    try {
      const archive = new ZipArchive(file, zip);
      let total = 0;
      try {
        if (zip.entryCount > MOST_ENTRIES) throw new Error(`it claims ${zip.entryCount} files`);
        for await (const entry of zip.eachEntry()) {
          const { generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields } = entry;
          const name = yauzl.getFileNameLowLevel(flags, raw, extraFields, false);
          if (!name.endsWith('/')) archive.entries.set(name.replace(/^\.?\//, ''), entry);
          total += entry.uncompressedSize;
        }
      } catch (error) {
        throw damaged(file, error);
      }
      if (total > inflatedLimit) throw inflatesTooFar(file.name, inflatedLimit);
      return await work(archive);
    } finally {
      zip.close();
    }
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  async *read(name: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(name)!;
    if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
      const cause = entry.isEncrypted() ? 'needs a password' : 'is compressed in a rare way';
      const message = `${name} in ${this.file.name} ${cause}. Unpack it first.`;
      throw new StagelightError('invalid-input', message);
    }
    let size = 0;
    let checksum = 0;
    try {
      for await (const piece of this.inflated(entry)) {
        if ((size += piece.length) > entry.uncompressedSize) break;
        checksum = crc32(piece, checksum);
        yield piece;
      }
      if (size !== entry.uncompressedSize) throw new Error(`${name} is not of its stated size`);
      if (checksum !== entry.crc32) throw new Error(`${name} fails its checksum`);
    } catch (error) {
      throw damaged(this.file, error);
    }
  }

  private async *inflated(entry: Entry): AsyncGenerator<Buffer> {
    if (entry.compressedSize === 0) return;
    const header = await this.zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const start = header.fileDataStart;
    const end = start + entry.compressedSize - 1;
    const packed = createReadStream(this.file.path, { start, end, highWaterMark: STEP_BYTES });
    try {
      const isStored = entry.compressionMethod === STORED;
      const bytes = isStored ? packed : packed.pipe(createInflateRaw({ chunkSize: STEP_BYTES }));
      packed.on('error', (error) => bytes.destroy(error));
      yield* bytes;
    } finally {
      packed.destroy();
    }
  }
}
