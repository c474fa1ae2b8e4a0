// What the paths in a program mean. From a terminal they are the machine's. Elsewhere a program sees
// only the run's tables, by name, and the files that it has saved itself.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, parse, posix, relative, resolve } from 'node:path';
import type { InputFile } from '../../formats/csv/index.ts';
import type { Tables } from '../../formats/index.ts';
import { StagelightError } from '../../model/errors.ts';
import { listNames } from '../../sql/near-miss.ts';

const WILDCARD = /[*?[{]/;
const isHidden = (name: string) => /^[._]/.test(name);
const isRemote = (path: string) => /^(?!file:)[a-z][\w+.-]+:\/\//i.test(path);
const refusal = (message: string) => new StagelightError('invalid-input', message);

/** Hadoop's wildcards, within one name. */
export function namePattern(glob: string): RegExp {
  const spell = (part: string): string =>
    part.replace(/\[[^\]]+\]|\{[^}]*\}|[^\w-]/g, (piece) => {
      if (piece === '*') return '.*';
      if (piece === '?') return '.';
      if (piece.length === 1) return `\\${piece}`;
      if (piece.startsWith('[')) return piece.replace('[!', '[^');
      return `(?:${piece.slice(1, -1).split(',').map(spell).join('|')})`;
    });
  return new RegExp(`^${spell(glob)}$`);
}

const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory();

function expand(path: string): string[] {
  if (existsSync(path)) return [path];
  const { root } = parse(path);
  let found = [root];
  for (const name of path.slice(root.length).split(/[\\/]/)) {
    const pattern = WILDCARD.test(name) && namePattern(name);
    found = found.filter(isFolder).flatMap((folder) => {
      if (!pattern) return join(folder, name);
      const names = readdirSync(folder).filter((one) => pattern.test(one) && !isHidden(one));
      return names.sort().map((one) => join(folder, one));
    });
  }
  return found.filter((one) => existsSync(one));
}

export class ProgramPaths {
  constructor(
    readonly folder: string,
    /** Given if the program is confined to them and to `folder`. */
    private readonly tables?: Tables,
    /** Whether a place in `folder` only stands in for one of them. */
    private readonly isCopy: (place: string) => boolean = () => false,
  ) {}

  /** The files and folders that a path, a pattern or several with commas between stand for. */
  find(paths: string): InputFile[] {
    const whole = this.findOne(paths);
    if (whole.length > 0) return whole;
    return paths.split(/,(?![^{]*\})/).flatMap((path) => {
      const found = this.findOne(path);
      if (found.length === 0) throw this.missing(path);
      return found;
    });
  }

  /** As `find`, with each folder's own files in its place. */
  files(paths: string): InputFile[] {
    return this.find(paths).flatMap((found) => {
      if (statSync(found.path).isFile()) return found;
      if (!isFolder(found.path)) throw refusal(`${found.name} is a pipe or a device, not a file.`);
      const names = readdirSync(found.path).filter((name) => !isHidden(name));
      return names.sort().map((name) => {
        const path = join(found.path, name);
        if (!isFolder(path)) return { path, name: `${found.name}/${name}` };
        throw refusal(`${found.name} holds the folder ${name}. Read it with ${found.name}/*.`);
      });
    });
  }

  /** The run's table that a path names: by the table's name, its file's, or that without its ending. */
  tableOf(path: string): string | undefined {
    const tables = Object.entries(this.tables ?? {});
    const name = posix.basename(path.replaceAll('\\', '/'));
    const hasFile = (table: Tables[string]) =>
      table.kind === 'text' && table.reading.files.some((file) => basename(file.name) === name);
    const named = (wanted: string) => tables.find(([table]) => table === wanted);
    return (named(path) ??
      named(name) ??
      tables.find(([, table]) => hasFile(table)) ??
      named(name.replace(/\..*/, '')))?.[0];
  }

  /** Where a path lies on the machine, whether or not anything is there. */
  place(path: string): string {
    if (this.tables) {
      const names = path.replace(/^[a-z][\w+.-]*:/i, '').split(/[\\/]/);
      return join(this.folder, ...names.filter((name) => name !== '..'));
    }
    const local = path.replace(/^file:(\/\/)?/, '');
    if (isRemote(path)) {
      throw refusal(
        `${path} is not on this machine, where a program's paths lie even on Spark. Use a path here, and copy the data across.`,
      );
    }
    return resolve(this.folder, local);
  }

  /** A place as the program would write it. */
  shown(place: string): string {
    return relative(this.folder, place).replaceAll('\\', '/');
  }

  /** What Spark calls a whole file. A confined program is not told where files lie. */
  uriOf({ path, name }: InputFile): string {
    return this.tables ? name : `file:${path}`;
  }

  private findOne(path: string): InputFile[] {
    if (path === '') return [];
    const own = expand(this.place(path))
      .filter((one) => !(this.isCopy(one) && this.tableOf(path)))
      .map((one) => ({ path: one, name: basename(one) }));
    if (own.length > 0 || !this.tables) return own;
    const table = this.tables[this.tableOf(path) ?? ''];
    const files = table?.kind === 'text' ? table.reading.files : undefined;
    if (!files) return [];
    const name = posix.basename(path);
    const named = files.filter((file) => basename(file.name) === name);
    return named.length > 0 ? named : files;
  }

  private missing(path: string): StagelightError {
    if (!this.tables) return refusal(`Input path does not exist: ${this.place(path)}`);
    if (this.tableOf(path)) return refusal(`${path} is a table, and not a file. Read it with SQL.`);
    const names = Object.keys(this.tables);
    const known = names.length > 0 ? `It has ${listNames(names)}.` : 'It has none.';
    const advice = isRemote(path)
      ? ' Import the file on the Datasets page, and add it to the run.'
      : '';
    return refusal(
      `The program reads ${path}, but the run has no dataset of that name. ${known}${advice}`,
    );
  }
}
