export interface ChosenFiles {
  files: File[];
  /** The folder that held them, if a folder was chosen. */
  folder?: string;
}

interface Located {
  file: File;
  path: string;
}

/** Hidden files, and markers such as Hadoop's `_SUCCESS`, are no part of a folder's table. */
const isData = (path: string) => !/\/[._]/.test(path);

function gather(located: Located[]): ChosenFiles {
  const inFolder = located.find(({ path }) => path.includes('/'));
  const files = located
    .filter(({ path }) => isData(path))
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }))
    .map(({ file }) => file);
  return { files, folder: inFolder?.path.split('/')[0] };
}

export function pickedFiles(files: File[]): ChosenFiles {
  return gather(files.map((file) => ({ file, path: file.webkitRelativePath || file.name })));
}

async function walk(entry: FileSystemEntry): Promise<Located[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Located[] = [];
  // A reader gives a folder's entries a batch at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return found;
    found.push(...(await Promise.all(batch.map(walk))).flat());
  }
}

/** Must be called during the drop event, after which the browser empties `transfer`. */
export async function droppedFiles(transfer: DataTransfer): Promise<ChosenFiles> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return pickedFiles([...transfer.files]);
  return gather((await Promise.all(entries.map(walk))).flat());
}
