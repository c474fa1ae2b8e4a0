import { inNaturalOrder, tableFiles, type LeftOut } from '@/engine/model/table-files.ts';

export interface ChosenFile {
  file: File;
  /** Its path below the folder that was chosen. */
  name: string;
  /** Why it is not uploaded, if it is not. */
  reason?: LeftOut['reason'];
}

export interface ChosenFiles {
  files: ChosenFile[];
  /** The folder that held them, if one folder was chosen. */
  folder?: string;
}

interface Located {
  file: File;
  path: string;
}

function gather(located: Located[]): ChosenFiles {
  const hasFolder = located.some(({ path }) => path.includes('/'));
  const tops = new Set(located.map(({ path }) => path.split('/')[0]!));
  const [folder] = hasFolder && tops.size === 1 ? tops : [];
  const files = located
    .map(({ file, path }) => ({ file, name: path.slice(folder ? folder.length + 1 : 0) }))
    .sort((a, b) => inNaturalOrder(a.name, b.name));
  const { leftOut } = tableFiles(files.map(({ name }) => name));
  // Files that were picked one by one are wanted whatever their names, but for notes beside data.
  const doubted = leftOut.filter(
    ({ reason }) => hasFolder || (reason === 'notes' && files.length > 1),
  );
  const reasons = new Map(doubted.map(({ name, reason }) => [name, reason]));
  return { files: files.map((one) => ({ ...one, reason: reasons.get(one.name) })), folder };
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
