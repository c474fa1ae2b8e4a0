import { closeSync, createWriteStream, existsSync, openSync, readSync } from 'node:fs';
import { copyFile, link, mkdir, readdir, rename, stat, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { packingOf, SIGNATURE_BYTES } from '../formats/archives/signatures.ts';
import type { InputFile } from '../formats/csv/index.ts';
import { StagelightError } from '../model/errors.ts';
import { formatSize } from '../model/size.ts';
import { openHdfsFiles } from '../backends/spark/index.ts';
import type { DatasetRecord } from './dataset-store.ts';
import { removeTree, syncFolder, syncTree } from './disk.ts';
import type { Facilities } from './facilities.ts';

type Files = DatasetRecord['files'];
type Bytes = AsyncIterable<Uint8Array>;

export interface IncomingFile {
  name: string;
  body: Bytes;
}

const WRITE_BUFFER_BYTES = 2 ** 20;
const SMALL_BYTES = 2 ** 24;

function nameParts(name: string): string[] {
  const parts = name.replace(/\p{Cc}/gu, ' ').split(/[/\\]/);
  const named = parts.filter((part) => /[^.\s]/.test(part)).map((part) => part.trim());
  return named.length > 0 ? named : ['upload.csv'];
}

/** The last part of a path that a browser or a script gave as a file's name. */
export const plainName = (name: string) => nameParts(name).at(-1)!;

function isArchive(file: InputFile): boolean {
  const head = Buffer.alloc(SIGNATURE_BYTES);
  const descriptor = openSync(file.path, 'r');
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return packingOf(head) !== undefined;
}

const linkOrCopy = (from: string, to: string) => link(from, to).catch(() => copyFile(from, to));

/** Puts datasets' files on disk. A dataset's folder appears whole or not at all. */
export class DatasetFiles {
  constructor(private readonly facilities: Facilities) {}

  inputs({ id, files }: DatasetRecord): InputFile[] {
    const folder = this.facilities.folder.dataset(id);
    return files.map(({ name }, i) => ({ path: join(folder, String(i)), name }));
  }

  upload(id: string, name: string, body: Bytes, declaredBytes = 0): Promise<Files> {
    this.checkSize(name, declaredBytes);
    return this.deposit(id, async (pathOf) => {
      const bytes = await this.write(pathOf(0), name, body, this.facilities.closing);
      if (bytes === 0) throw new StagelightError('invalid-input', `${name} is empty.`);
      await this.refuseBinary({ path: pathOf(0), name });
      return [{ name, bytes }];
    });
  }

  /** The files of one table. One that is empty or unreadable is kept, and named when they are read. */
  uploadAll(id: string, incoming: AsyncIterable<IncomingFile>): Promise<Files> {
    return this.deposit(id, async (pathOf) => {
      const files: Files = [];
      for await (const file of incoming) {
        const name = nameParts(file.name).join('/').slice(-1024);
        const bytes = await this.write(
          pathOf(files.length),
          name,
          file.body,
          this.facilities.closing,
        );
        files.push({ name, bytes });
      }
      if (files.length > 0) return files;
      throw new StagelightError('invalid-request', 'The form holds no files.');
    });
  }

  /** Whether its files are too small and plain for their reading to use up the machine. */
  isSlight(record: DatasetRecord): boolean {
    const bytes = record.files.reduce((sum, file) => sum + file.bytes, 0);
    return (
      bytes <= SMALL_BYTES &&
      this.inputs(record).every((file) => existsSync(file.path) && !isArchive(file))
    );
  }

  /** Stored files never change, so datasets can share them. */
  share(id: string, parts: DatasetRecord[]): Promise<Files> {
    return this.deposit(id, async (pathOf) => {
      for (const [i, { path }] of parts.flatMap((part) => this.inputs(part)).entries()) {
        await linkOrCopy(path, pathOf(i));
      }
      return parts.flatMap((part) => part.files);
    });
  }

  /** Links to files, and to every file below a folder, which are not copied unless they must be. */
  attach(id: string, inputs: InputFile[]): Promise<Files> {
    return this.deposit(id, async (pathOf) => {
      const files: Files = [];
      async function add({ path, name }: InputFile) {
        const found = await stat(path);
        if (found.isDirectory()) {
          for (const entry of (await readdir(path)).sort())
            await add({ path: join(path, entry), name: `${name}/${entry}` });
        } else if (found.isFile()) {
          const to = pathOf(files.push({ name, bytes: found.size }) - 1);
          await symlink(path, to).catch(() => linkOrCopy(path, to));
        }
      }
      for (const input of inputs) await add(input);
      if (files.length > 0) return files;
      throw new StagelightError('invalid-input', `${inputs[0]?.name} holds no files.`);
    });
  }

  /** A result's files, under the names that its manifest knows them by. */
  async keep(id: string, resultFolder: string): Promise<void> {
    await this.deposit(id, async (pathOf) => {
      for (const name of await readdir(resultFolder)) {
        await linkOrCopy(join(resultFolder, name), join(dirname(pathOf(0)), name));
      }
      return [];
    });
  }

  generate(id: string, name: string, sample: string, rows: number): Promise<Files> {
    return this.deposit(id, async (pathOf) => {
      await this.facilities.engine.writeSample(sample, pathOf(0), rows);
      return [{ name, bytes: (await stat(pathOf(0))).size }];
    });
  }

  async import(id: string, path: string, signal: AbortSignal, onProgress: (share: number) => void) {
    const remote = await openHdfsFiles(this.facilities.spark, path);
    const total = remote.reduce((sum, file) => sum + file.bytes, 0);
    this.checkSize(path, total);
    return this.deposit(id, async (pathOf) => {
      const files: Files = [];
      let before = 0;
      for (const [i, file] of remote.entries()) {
        const report = (bytes: number) => onProgress((before + bytes) / total);
        const bytes = await this.write(pathOf(i), file.name, file.read(signal), signal, report);
        files.push({ name: plainName(file.name), bytes });
        before += bytes;
      }
      return files;
    });
  }

  private async deposit(id: string, fill: (pathOf: (file: number) => string) => Promise<Files>) {
    const { folder } = this.facilities;
    const draft = folder.temporary();
    try {
      await mkdir(draft);
      const files = await fill((file) => join(draft, String(file)));
      await syncTree(draft);
      // A crash may have come between an earlier rename and its record in the catalogue.
      await removeTree(folder.dataset(id));
      await rename(draft, folder.dataset(id));
      await syncFolder(folder.datasets);
      return files;
    } finally {
      await removeTree(draft);
    }
  }

  private async write(
    path: string,
    name: string,
    body: Bytes,
    signal: AbortSignal,
    onProgress?: (bytes: number) => void,
  ): Promise<number> {
    let bytes = 0;
    const count = (chunk: Uint8Array) => {
      this.checkSize(name, (bytes += chunk.length));
      onProgress?.(bytes);
      return chunk;
    };
    async function* counted() {
      for await (const chunk of body) yield count(chunk);
    }
    const file = createWriteStream(path, { highWaterMark: WRITE_BUFFER_BYTES });
    await pipeline(counted, file, { signal });
    return bytes;
  }

  private checkSize(name: string, bytes: number): void {
    const { uploadBytes } = this.facilities.engine.limits;
    if (bytes <= uploadBytes) return;
    const limit = formatSize(uploadBytes);
    throw new StagelightError(
      'limit-exceeded',
      `${name} is larger than the upload limit of ${limit}.`,
    );
  }

  /** Any text can be read as lines. Archives are judged as they load, since unpacking takes long. */
  private async refuseBinary(file: InputFile): Promise<void> {
    const { engine, folder, queue } = this.facilities;
    if (isArchive(file)) return;
    const unpacked = folder.temporary();
    await queue
      .run({ lane: 'interactive' }, () => engine.open([file], { format: 'lines' }, unpacked))
      .finally(() => removeTree(unpacked));
  }
}
